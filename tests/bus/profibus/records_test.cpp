#include <catch2/catch.hpp>

#include "fieldlens/wire/text.hpp"
#include "line.hpp"

using namespace fieldlens;
using namespace fieldlens::test;
using namespace std::chrono_literals;

namespace {

std::string padded(std::string text, std::size_t size) {
  text.resize(size, ' ');
  return hex(as_bytes(text));
}

}  // namespace

TEST_CASE_METHOD(Line, "Records are read and written by slot and index") {
  start_up("10");
  acyclic("5F 02 05 02 01F4", "5F 02 05 02");
  acyclic("5E 02 2F F0", "5E 02 2F 04 00010002");
  acyclic("5E 09 01 F0", "DE 80 B2 00");
  request(profibus::sap::class_1, "5E 01 01 F0");
  decline();
  const Analysis result = analysis();
  CHECK(accesses_of(result) == Strings{"write slot 2 index 5 = 500", "read slot 2 index 47 = 65538",
                                       "read slot 9 index 1: error 178",
                                       "read slot 1 index 1: error 169"});
  CHECK_THAT(result.finding("param.rejected").title, Catch::Contains("invalid slot"));
}

TEST_CASE_METHOD(Line, "A record that is polled for in vain is unanswered") {
  start_up("10");
  request(profibus::sap::class_1, "5E 01 01 F0");
  for (int poll = 0; poll < 30; ++poll) {
    acknowledge();
    capture.wait(50ms);
    request(profibus::sap::class_1);
  }
  CHECK(analysis().codes() == Strings{"param.unanswered"});
}

TEST_CASE_METHOD(Line, "Emotron's parameters are found by slot and index") {
  // 43011 - 1 = 168 * 255 + 170
  acyclic("5E A8 AA 04", "5E A8 AA 02 0064");
  CHECK(accesses_of(analysis({"3=emotron-vfx"})) == Strings{"read 43011 = 100"});
}

TEST_CASE_METHOD(Line, "A class 2 master connects, reads I&M0 and leaves") {
  start_up("10");
  master_sap = profibus::sap::class_2;
  request(profibus::sap::resource_manager, "57 000000 0064 0100 0000 0000 00 02 00 02 0000 0000");
  const FrameNumber assigned = answer("56 30 0064");
  request(48);
  answer("57 F0 0100 0000 0000 00 02 00 02 0000 0000");
  request(48, "5F 00 FF 04 08 00 FDE8");
  answer("5F 00 FF 04");
  request(48, "5E 00 FF 44");
  answer("5E 00 FF 44 08 00 FDE8" + padded("FPBA-01", 10) + "001A" + padded("68469325", 20) +
         padded("A1234", 16) + "0001 56010000 0000 3A00 0000 0101 0003");
  request(48, "5F 00 FF 44 08 00 FDEA" + padded("", 10) + padded("2011-01-01 16:23", 54));
  answer("5F 00 FF 44");
  const FrameNumber aborted = request(48, "58 00 13");
  acknowledge();

  const Analysis result = analysis();
  CHECK(result.codes().empty());
  CHECK(result.field(assigned, "profibus.dpv1.server_sap") == "48");
  CHECK_THAT(result.summary(aborted), Catch::Contains("Abort; connection timed out"));
  CHECK(result.device("profibus/3").identity.vendor_id == 0x1AU);
  CHECK(result.device("profibus/3").identity.serial_number == "A1234");
  const Strings accesses = accesses_of(result);
  REQUIRE(accesses.size() == 2);
  CHECK_THAT(accesses[0], Catch::StartsWith("read I&M0") && Catch::Contains("68469325"));
  CHECK_THAT(accesses[1], Catch::StartsWith("write I&M2") && Catch::Contains("2011-01-01 16:23"));
  CHECK(result.unlisted_fields().empty());
}

TEST_CASE_METHOD(Line, "Two masters' drive parameter requests are kept apart") {
  master_sap = profibus::sap::class_2;
  acyclic("5F 01 2F 0A 01 01 01 01 10 00 0396 0000", "5F 01 2F 0A");
  request(48, "5F 01 2F 0A 01 01 01 01 10 00 03C3 0000");
  answer("5F 01 2F 0A");
  acyclic("5E 01 2F F0", "5E 01 2F 08 01 01 01 01 42 01 0003");
  request(48, "5E 01 2F F0");
  answer("5E 01 2F 08 01 01 01 01 42 01 0006");
  CHECK(accesses_of(analysis()) == Strings{"read PNU 918 = 3", "read PNU 963 = 6"});
}
