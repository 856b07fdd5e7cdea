#include "fieldlens/capture/pcapng_writer.hpp"
#include "reading.hpp"
#include "support/capture_builder.hpp"

namespace fieldlens::test {
namespace {

using namespace std::chrono_literals;

const std::string pcap_header = "d4c3b2a1 0200 0400 00000000 00000000 ffff0000 93000000";
const std::string pcap_record = "01000000 02000000 02000000 02000000 abcd";

TEST_CASE("pcap is read in either byte order, with micro- or nanoseconds") {
  const Reading little =
      read(from_hex(pcap_header + pcap_record + "02000000 05000000 01000000 09000000 ef"));
  CHECK(little.format == "pcap");
  CHECK(little.frames == Texts{"abcd", "ef"});
  CHECK(little.microseconds() == Times{0, 1'000'003});

  const Reading big = read(
      from_hex("a1b23c4d 0002 0004 00000000 00000000 0000ffff 00000093"
               "00000001 00000002 00000001 00000001 ab 00000001 00000009 00000001 00000001 cd"));
  CHECK(big.frames == Texts{"ab", "cd"});
  CHECK(big.nanoseconds == Times{0, 7});
}

TEST_CASE("a damaged pcap keeps the frames before the damage") {
  const auto [end, damage] = GENERATE(table<std::string, std::string>({
      {"01000000 02000000 08000000 08000000 ab", "the last record has 17 of at least 24 bytes"},
      {"01000000 02000000 ffffff7f 08000000",
       "a record claims to be 2147483647 bytes long, so nothing after it can be found"},
      {std::string(200, '0'),
       "a record is all zeros, as when a recording was not closed, so nothing after it can be "
       "found"},
  }));
  const Reading reading = read(from_hex(pcap_header + pcap_record + end));
  CHECK(reading.frames == Texts{"abcd"});
  CHECK(reading.damage == Texts{"cut off at byte 42: " + damage});
}

TEST_CASE("pcapng is read with every kind of packet block, across sections") {
  const Reading reading = read(from_hex(
      // A big-endian section whose interface counts 1/1024 s.
      "0a0d0d0a 0000001c 1a2b3c4d 00010000 ffffffffffffffff 0000001c"
      "00000001 0000001c 00930000 00000000 0009 0001 8a000000 0000001c"
      "00000006 00000024 00000000 00000000 00000400 00000001 00000001 aa000000 00000024"
      "00000bad 00000010 12345678 00000010"
      "00000002 00000024 0000 0000 00000000 00000600 00000001 00000001 bb000000 00000024"
      "00000006 00000024 00000007 00000000 00000400 00000001 00000001 ee000000 00000024"
      // A little-endian one, in microseconds.
      "0a0d0d0a 1c000000 4d3c2b1a 01000000 ffffffffffffffff 1c000000"
      "01000000 14000000 93000000 00000000 14000000"
      "06000000 24000000 00000000 00000000 80841e00 01000000 01000000 cc000000 24000000"
      "03000000 14000000 01000000 dd000000 14000000"));
  CHECK(reading.format == "pcapng");
  CHECK(reading.frames == Texts{"aa", "bb", "cc", "dd"});
  CHECK(reading.microseconds() == Times{0, 500'000, 1'000'000, 1'000'000});
  CHECK(reading.damage == Texts{"byte 144: a packet names interface 7, which is not described"});
}

TEST_CASE("what the pcapng writer writes is read back") {
  Bytes file;
  PcapngWriter writer(PcapngWriter::into(file), {.comment = "Line 3", .start = 1'700'000'000s});
  const Bytes can = from_hex("00000181 01000000 37");
  writer.on_interface(1, "can1");
  writer.write({.link = LinkType::serial, .bytes = from_hex("e5")}, "A comment");
  writer.write({.at = {0, 1ns}, .link = LinkType::socketcan, .interface = 1, .bytes = can});
  writer.write({.at = {0, 5s}, .link = LinkType::socketcan, .bytes = can});
  writer.write({.at = {0, 6s}, .link = LinkType::serial, .bytes = from_hex("dc0202")});
  const Reading reading = read(file);
  CHECK(reading.frames == Texts{"e5", "181#37", "181#37", "dc0202"});
  CHECK(reading.nanoseconds == Times{0, 1, 5'000'000'000, 6'000'000'000});
  CHECK(reading.interfaces == std::vector<std::uint32_t>{0, 1, 2, 0});
  CHECK(reading.interface_names == Texts{"can1"});
  CHECK(reading.damage.empty());
}

TEST_CASE("a capture whose times are all zero has no time stamps") {
  Bytes file;
  PcapngWriter writer(PcapngWriter::into(file));
  const Bytes frame = from_hex("00005e005301 00005e005302 8892 0102");
  writer.write({.link = LinkType::ethernet, .bytes = frame});
  writer.write({.link = LinkType::ethernet, .bytes = frame});
  CHECK_FALSE(read(file).timed);
  CHECK(read(file).duplicates.empty());
}

/// Each frame is given from its type on, with the microseconds at which it was captured.
Bytes ethernet_capture(std::initializer_list<std::pair<int, std::string>> frames) {
  Bytes file;
  PcapngWriter writer(PcapngWriter::into(file), {.start = 1000s});
  for (const auto& [time, content] : frames) {
    writer.write({.at = {0, std::chrono::microseconds(time)},
                  .link = LinkType::ethernet,
                  .bytes = from_hex("00005e005301 00005e005302" + content)});
  }
  return file;
}

TEST_CASE("a mirror port's second copy keeps its number and is marked") {
  const Bytes file = ethernet_capture({{0, "8100 c000 8892 8000 01"},
                                       {5, "8892 8001 01"},
                                       {20, "8892 8000 01"},
                                       {25, "8892 8001 01"},
                                       {30, "8892 8001 02"},
                                       {1000, "8892 8001 02"}});
  CHECK(read(file).count == 6);
  CHECK(read(file).duplicates == std::vector<FrameNumber>{3, 4});
  CHECK(read(file, with("duplicates", "keep")).duplicates.empty());
}

TEST_CASE("EtherCAT and POWERLINK repeat frames of their own accord") {
  CHECK(read(ethernet_capture({{0, "88a4 01"}, {9, "88a4 01"}, {20, "88ab 03"}, {220, "88ab 03"}}))
            .duplicates.empty());
}

TEST_CASE("an ET2000's time stamps replace the PC's, until the probe restarts") {
  const Reading reading =
      read(ethernet_capture({{0, "88a4 0000 010105100000 8020 0010000000000000"},
                             {900, "88a4 0000 010105100000 4020 2810000000000000"},
                             {9'000'000, "88a4 0000 010105100000 8020 0500000000000000"}}));
  CHECK(reading.nanoseconds == Times{0, 40, 9'000'000'000});
}

TEST_CASE("a capture with little-endian CAN identifiers is mended as a whole") {
  CaptureBuilder swapped(LinkType::socketcan);
  swapped.can(0x0107'0000, "05");
  swapped.can(0x8101'0000, "37");
  CHECK(read(swapped.bytes()).frames == Texts{"701#05", "181#37"});

  CaptureBuilder proper(LinkType::socketcan);
  proper.can(0x701, "05");
  proper.can(0x8101'0000, "37");
  CHECK(read(proper.bytes()).frames == Texts{"701#05", "01010000#37"});
}

TEST_CASE("a copy of a reader resumes from its offset, whatever the original does next") {
  CaptureBuilder capture(LinkType::socketcan);
  for (std::uint32_t id = 0; id < 2000; ++id) {
    capture.can(id, "01 02");
  }
  const ByteView rest = slice(capture.bytes(), 30'001);
  Reading whole;
  CaptureReader original;
  REQUIRE(original.feed(slice(capture.bytes(), 0, 30'001), whole));
  CaptureReader copy = original;
  REQUIRE((original.feed(rest, whole) && original.finish(whole)));

  Reading resumed;
  resumed.count = copy.frames();
  const auto skipped = static_cast<std::ptrdiff_t>(copy.frames());
  REQUIRE((copy.feed(rest, resumed) && copy.finish(resumed)));
  CHECK(skipped == 1152);
  CHECK(resumed.frames == Texts(whole.frames.begin() + skipped, whole.frames.end()));
  CHECK(resumed.nanoseconds.back() == 1'999'000'000);
}

}  // namespace
}  // namespace fieldlens::test
