#include <catch2/catch.hpp>
#include <random>

#include "bus/powerlink/powerlink_capture.hpp"

namespace fieldlens::test {
namespace {

TEST_CASE("A segmented read is put together despite a retransmission") {
  PowerlinkCapture capture;
  capture.sdo(false, "00 02", "0810 00 00");
  capture.sdo(true, "90 02", "0d000000 313233");
  capture.sdo(true, "a0 02", "343536");
  capture.retransmit();
  capture.sdo(true, "b0 02", "373839");
  const Analysis analysis = capture.analyse();
  CHECK(analysis.parameters().size() == 1);
  CHECK(analysis.device("powerlink/1").identity.name == "123456789");
  CHECK(analysis.unlisted_fields().empty());
}

TEST_CASE("A segmented write is one access, also when it is refused early") {
  PowerlinkCapture capture;
  capture.sdo(false, "10 01", "10000000 0020 01 00 31323334");
  const bool refused = GENERATE(false, true);
  if (refused) {
    capture.sdo(true, "c0 01", "02000106");
  } else {
    capture.sdo(false, "30 01", "35363738");
    capture.sdo(true, "80 01", "");
  }
  const auto accesses = capture.analyse().parameters();
  REQUIRE(accesses.size() == 1);
  CHECK(accesses[0].address == "0x2000:01");
  CHECK(accesses[0].error.has_value() == refused);
  CHECK(to_string(accesses[0].value).empty() == refused);
}

TEST_CASE("Each object of a multiple write has its own outcome") {
  PowerlinkCapture capture;
  capture.sdo(false, "00 31", "14000000 0020 01 03 07000000  00000000 0020 02 02 34120000");
  capture.sdo(true, "80 31", "0020 02 80 31000906");
  const auto accesses = capture.analyse().parameters();
  REQUIRE(accesses.size() == 2);
  CHECK(as_number(accesses[0].value) == 7);
  CHECK_FALSE(accesses[0].error);
  CHECK(as_number(accesses[1].value) == 0x1234);
  CHECK(accesses[1].error.value().text == "the value is too high");
}

TEST_CASE("An offset that points backwards is malformed") {
  PowerlinkCapture capture;
  capture.sdo(false, "00 31", "08000000 0020 01 00 07000000");
  CHECK(capture.problems() == Strings{"frame.malformed"});
}

TEST_CASE("A request is unanswered after a long wait, not after a reset") {
  PowerlinkCapture capture;
  capture.cycles(1);
  capture.sdo(false, "00 02", "0020 00 00");
  const bool reset = GENERATE(false, true);
  if (reset) {
    capture.send("06 01 f0 04 28");
  }
  capture.wait(std::chrono::seconds(10));
  capture.soa();
  CHECK(capture.problems() == (reset ? Strings{} : Strings{"param.unanswered"}));
}

TEST_CASE("Random commands and frames are survived") {
  constexpr auto commands = std::to_array<int>({0x01, 0x02, 0x31, 0x32});
  std::mt19937 random(301);
  PowerlinkCapture capture;
  for (int round = 0; round < 1000; ++round) {
    Bytes data(random() % 40);
    std::generate(data.begin(), data.end(),
                  [&] { return static_cast<std::uint8_t>(random() % 3 == 0 ? random() % 32 : 0); });
    capture.sdo(random() % 2 == 0,
                fmt::format("{:02x} {:02x}", random() & 0xF0, commands[random() % commands.size()]),
                hex(data));
    capture.send(fmt::format("{:02x} 01 01 {:02x} {}", random() % 8, random() % 5, hex(data)));
  }
  const Analysis analysis = capture.analyse();
  CHECK_FALSE(analysis.parameters().empty());
  CHECK(analysis.unlisted_fields().empty());
}

TEST_CASE("A server outside the POWERLINK subnet goes by its IP address") {
  CaptureBuilder capture;
  capture.udp({1, 50000}, {2, 3819}, from_hex("06000005 02060000 00000002 04000000 00100000"));
  capture.udp({2, 3819}, {1, 50000}, from_hex("06000005 06060000 00008002 04000000 92010200"));
  CHECK(Analysis(capture.bytes()).device("powerlink/192.0.2.2").identity.profile.value().id ==
        "cia402");
}

}  // namespace
}  // namespace fieldlens::test
