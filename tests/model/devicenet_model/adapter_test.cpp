#include <catch2/catch.hpp>
#include <random>

#include "support/adapter_bench.hpp"

namespace fieldlens::test {
namespace {

using namespace std::chrono_literals;

// The identifiers of MAC ID 6.
constexpr std::uint32_t request = 0x434;
constexpr std::uint32_t poll = 0x435;
constexpr std::uint32_t unconnected = 0x436;
constexpr std::uint32_t duplicate_check = 0x437;

struct SlaveBench : AdapterBench {
  SlaveBench() : AdapterBench({"emotron-vfx", "devicenet"}), first_frame(text_of(wait({}))) {}

  std::string frame(std::uint32_t id, std::string_view data) {
    return text_of(deliver({.carrier = Carrier::can, .can = {id}}, from_hex(data)));
  }

  /// For master 1, with an expected packet rate of 75 ms, once the duplicate check is over.
  void start_polling() {
    wait(2s);
    REQUIRE(frame(unconnected, "01 4b 03 01 03 01") == "01 cb 01");
    REQUIRE(frame(request, "41 10 05 0200 09 4b00") == "41 90 4b 00");
  }

  std::string first_frame;
};

TEST_CASE("a slave checks its MAC ID twice, defends it, and yields to one that has it") {
  SlaveBench bench;
  CHECK(bench.first_frame == "00 f0 ff 01 00 00 00");
  CHECK(AdapterBench::text_of(bench.wait(5s)) == bench.first_frame);
  CHECK(bench.frame(duplicate_check, "00 0100 02000000") == "80 f0 ff 01 00 00 00");
  CHECK(bench.frame(duplicate_check, "80 0100 02000000").empty());
  CHECK(bench.frame(unconnected, "01 4b 03 01 03 01").empty());
}

TEST_CASE("the connection set has one master at a time") {
  SlaveBench bench;
  CHECK(bench.frame(request, "01 0e 01 0100 01").empty());
  CHECK(bench.frame(unconnected, "01 0e 01 01 01") == "01 94 02 03");
  CHECK(bench.frame(unconnected, "01 4b 03 01 00 01") == "01 94 09 02");
  CHECK(bench.frame(unconnected, "01 4b 03 01 02 01") == "01 94 09 02");
  CHECK(bench.frame(unconnected, "01 4b 03 01 05 01") == "01 94 02 02");
  CHECK(bench.frame(unconnected, "01 4b 03 01 03 01") == "01 cb 01");
  CHECK(bench.frame(unconnected, "01 4b 03 01 03 01") == "01 94 0b 02");
  CHECK(bench.frame(unconnected, "02 4b 03 01 03 02") == "02 94 0c 01");
  CHECK(bench.frame(request, "01 0e 03 0100 05") == "01 8e 03 01");
  CHECK(bench.frame(poll, "00 00 00 00").empty());
  CHECK(bench.frame(unconnected, "01 4c 03 01 03") == "01 cc");
  CHECK(bench.frame(unconnected, "02 4b 03 01 03 02") == "02 cb 01");
  bench.wait(10s);
  CHECK(bench.frame(unconnected, "01 4b 03 01 03 01") == "01 cb 01");
}

TEST_CASE("the manual's read of the current is answered, and long messages go in fragments") {
  SlaveBench bench;
  bench.start_polling();
  CHECK(bench.frame(request, "01 0e a2 1f79 05") == "01 8e 00 00 00 00");
  CHECK(bench.frame(request, "01 0e a2 1f79 08") == "01 94 14 ff");

  // "Emotron VFX/FDU". A fragment that is not acknowledged comes once more.
  CHECK(bench.frame(request, "01 0e 01 0100 07") == "81 00 8e 0f 45 6d 6f 74");
  CHECK(AdapterBench::text_of(bench.wait(1s)) == "81 00 8e 0f 45 6d 6f 74");
  CHECK(bench.frame(request, "81 c0 00") == "81 41 72 6f 6e 20 56 46");
  CHECK(bench.frame(request, "81 c1 00") == "81 82 58 2f 46 44 55");
  CHECK(bench.frame(request, "81 c2 00").empty());

  CHECK(bench.frame(request, "81 00 10 a2 03a8 05 01") == "81 c0 00");
  CHECK(bench.frame(request, "81 81 00") == "81 c1 00 | 01 90");
  CHECK(bench.frame(request, "81 83 00").empty());
  CHECK(bench.frame(request, "01 0e a2 03a8 05") == "01 8e 01 00");
}

TEST_CASE("polls run the drive until four packet intervals pass without one") {
  SlaveBench bench;
  bench.start_polling();
  CHECK(bench.frame(poll, "00 00").empty());
  CHECK(from_hex(bench.frame(poll, "")).size() == 4);
  for (const char* outputs : {"00 00 00 00", "83 00 ff 01", "83 00 ff 01"}) {
    CHECK(from_hex(bench.frame(poll, outputs)).size() == 4);
    bench.wait(290ms);
  }
  CHECK(bench.device->state() == DriveState::operation_enabled);
  bench.wait(20ms);
  CHECK(bench.device->fault_code() != 0);
  CHECK(bench.frame(poll, "83 00 ff 01").empty());
  CHECK(bench.frame(request, "01 0e 05 0200 01") == "01 8e 04");
  CHECK(bench.frame(request, "01 05 05 0200") == "01 85");
  CHECK_FALSE(bench.frame(poll, "00 00 00 00").empty());
}

TEST_CASE("random frames are answered with CAN frames, if at all") {
  SlaveBench bench;
  bench.start_polling();
  std::mt19937 random(1);
  std::size_t answers = 0;
  for (int round = 0; round < 5000; ++round) {
    Bytes data(random() % 10);
    std::generate(data.begin(), data.end(), [&] { return (random() & 0xC0) | random() % 3; });
    const auto id = static_cast<std::uint32_t>(request + random() % 3);
    for (const auto& sent : bench.deliver({.carrier = Carrier::can, .can = {id}}, data)) {
      REQUIRE(sent.payload.size() <= 8);
      ++answers;
    }
  }
  CHECK(answers > 100);
}

}  // namespace
}  // namespace fieldlens::test
