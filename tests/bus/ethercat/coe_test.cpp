#include <catch2/catch.hpp>

#include "bus/ethercat/line.hpp"
#include "support/analysis.hpp"

namespace fieldlens::ethercat::test {

using namespace std::chrono_literals;
using Catch::Contains;

namespace {

Line line_in_pre_op() {
  Line line;
  line.address_slaves();
  line.open_mailboxes();
  return line;
}

Analysis::Access only_access(const Line& line) {
  const std::vector<Analysis::Access> accesses = Analysis(line.bytes()).parameters();
  REQUIRE(accesses.size() == 1);
  return accesses[0];
}

}  // namespace

TEST_CASE("A segmented upload is joined, and a repeated segment counts once") {
  Line line = line_in_pre_op();
  line.to_mailbox("0020 40 0810 00 00000000");
  line.from_mailbox("0030 41 0810 00 0f000000 436f6e76");
  line.to_mailbox("0020 60 00000000000000");
  line.from_mailbox("0030 00 65796f7220647269");
  line.from_mailbox("0030 00 65796f7220647269", true);
  line.to_mailbox("0020 70 00000000000000");
  const FrameNumber last = line.from_mailbox("0030 19 766531 00000000");
  CHECK(only_access(line).at.frame == last);
  CHECK(Analysis(line.bytes()).device(first_id).identity.name == "Conveyor drive1");
}

TEST_CASE("A segmented download is joined") {
  Line line = line_in_pre_op();
  line.to_mailbox("0020 21 0020 01 0a000000 010203");
  line.from_mailbox("0030 60 0020 01 00000000");
  line.to_mailbox("0020 01 0405060708090a");
  line.from_mailbox("0030 20 00000000000000");
  const Analysis::Access access = only_access(line);
  CHECK(access.operation == Operation::write);
  CHECK(access.value == ParameterValue(from_hex("0102030405060708090a")));
}

TEST_CASE("Complete access and SDO Information make a layout") {
  Line line = line_in_pre_op();
  line.to_mailbox("0020 31 001a 00 0a000000 0200 10004160 10010020");
  line.from_mailbox("0030 70 001a 00 00000000");
  line.to_mailbox("0020 50 131c 00 00000000");
  line.from_mailbox("0030 53 131c 00 0100 001a");
  line.to_mailbox("0080 05 00 0000 0020 01 00");
  line.from_mailbox("0080 06 00 0000 0020 01 00 0300 1000 8700 4c6f6164");
  line.set_drive_channels();
  line.reach(AlState::op);
  line.exchange({{Command::lrd, 4, Bytes(4), from_hex("3102 feff")}});
  const Analysis analysis(line.bytes());
  CHECK(analysis.signal(first_id, "status_word") == Values{0x0231});
  CHECK(analysis.signal(first_id, "load") == Values{-2});
  CHECK(analysis.unlisted_fields().empty());
}

TEST_CASE("A mailbox may be read in parts") {
  Line line = line_in_pre_op();
  line.to_mailbox("0020 40 1810 01 00000000");
  const Bytes answer = line.message(3, from_hex("0030 43 1810 01 b7000000"));
  line.read(0x1080, Bytes(answer.begin(), answer.begin() + 6));
  const FrameNumber completed = line.read(0x1086, Bytes(answer.begin() + 6, answer.end()));
  line.read(0x109F, Bytes(1));
  CHECK(only_access(line).at.frame == completed);
  CHECK(Analysis(line.bytes()).device(first_id).identity.vendor_id == 0xB7U);
}

TEST_CASE("A mailbox is known by its content where its address is not") {
  Line line;
  line.from_mailbox("0030 4b 4160 00 3702 0000");
  CHECK(only_access(line).value == ParameterValue(std::uint64_t{0x0237}));
}

TEST_CASE("A transfer may end badly") {
  Line line = line_in_pre_op();
  line.to_mailbox("0020 2f 6060 00 09000000");
  SECTION("by an abort, which comes as a request") {
    line.from_mailbox("0020 80 6060 00 30000906");
    CHECK(only_access(line).error.value_or(Code{}).value == 0x0609'0030);
  }
  SECTION("by a mailbox error") {
    line.read(0x1080, line.message(0, from_hex("0100 0200")));
    CHECK_THAT(only_access(line).error.value_or(Code{}).text, Contains("not supported"));
  }
  SECTION("by no answer") {
    line.wait(1s);
    line.sdo_write(0x6042, 0, le(100, 2));
    CHECK(Analysis(line.bytes()).codes() == Strings{"param.unanswered"});
  }
  SECTION("but not by the end of the capture") {
    CHECK(Analysis(line.bytes()).parameters().empty());
  }
}

TEST_CASE("A request that the full mailbox did not take is none") {
  Line line = line_in_pre_op();
  line.write(0x1000, line.message(3, from_hex("0020 40 1810 01 00000000")), 0);
  line.sdo_write(0x6060, 0, le(2, 1));
  CHECK(only_access(line).address == "0x6060:00");
}

TEST_CASE("An emergency is reported once, however often it is read") {
  Line line = line_in_pre_op();
  line.from_mailbox("0010 1023 03 0000000000");
  line.from_mailbox("0010 1023 03 0000000000", true);
  const Analysis analysis(line.bytes());
  CHECK(analysis.finding("canopen.emergency").count == 1);
  CHECK_THAT(analysis.finding("canopen.emergency").title, Contains("0x2310"));
}

TEST_CASE("A message longer than its mailbox is malformed") {
  Line line = line_in_pre_op();
  line.read(0x1080, from_hex("4000 0000 0013") + Bytes(26));
  CHECK(Analysis(line.bytes()).codes() == Strings{"frame.malformed"});
}

}  // namespace fieldlens::ethercat::test
