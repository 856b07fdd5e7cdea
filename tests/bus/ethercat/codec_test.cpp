#include <catch2/catch.hpp>
#include <random>

#include "bus/ethercat/line.hpp"
#include "fieldlens/bus/ethercat/codec/mailbox.hpp"
#include "fieldlens/bus/ethercat/codec/registers.hpp"
#include "fieldlens/bus/ethercat/codec/sii.hpp"

namespace fieldlens::ethercat::test {

TEST_CASE("A datagram has a slave and an offset, or a logical address") {
  const Bytes bytes =
      from_hex("04 0f 0110 3001 0280 0000 1200 0100  0c 10 00000100 0100 0000 aa 0300");
  Reader in(bytes);
  const Datagram physical = read_datagram(in);
  CHECK(physical.command == Command::fprd);
  CHECK(physical.slave() == 0x1001);
  CHECK(physical.offset() == 0x0130);
  CHECK(physical.more_follow);
  const Datagram logical = read_datagram(in);
  CHECK(logical.address == 0x0001'0000);
  CHECK(logical.working_counter == 3);
  CHECK_FALSE(logical.more_follow);
  CHECK((in.ok() && in.empty()));
}

TEST_CASE("A datagram is the same whether it is read or taken") {
  const auto parts_of = [](const Datagram& datagram) {
    return std::tuple(datagram.command, datagram.index, datagram.address, datagram.more_follow,
                      datagram.data.data(), datagram.data.size(), datagram.working_counter);
  };
  std::minstd_rand random(1);
  Bytes bytes(datagram_overhead + longest_datagram);
  for (int trial = 0; trial < 100; ++trial) {
    std::generate(bytes.begin(), bytes.end(), [&] { return static_cast<std::uint8_t>(random()); });
    Reader in(bytes);
    ByteView rest = bytes;
    REQUIRE((parts_of(take_datagram(rest)) == parts_of(read_datagram(in))));
    REQUIRE(rest.size() == in.remaining());
  }
}

TEST_CASE("An FMMU's bounds are bits") {
  const Bytes bytes = from_hex("02000000 0200 06 01 000f 00 02 01 000000");
  Reader in(bytes);
  const Fmmu fmmu = read_fmmu(in);
  CHECK(fmmu.first_bit() == 22);
  CHECK(fmmu.end_bit() == 26);
  CHECK((fmmu.active() && fmmu.writes && !fmmu.reads));
}

TEST_CASE("Register accesses are put in words") {
  const auto words = [](std::uint16_t address, std::string_view data) {
    return describe({address, from_hex(data)}, true);
  };
  CHECK(words(0x0120, "1400") == "AL control: SAFE-OP, acknowledge");
  CHECK(words(0x0130, "1400 0000 1b00") ==
        "AL status: SAFE-OP with error: sync manager watchdog (0x001B)");
  CHECK(words(0x080D, "08") == "sync manager 1 status");
  CHECK(words(0x0610, "00") == "FMMU 1");
  CHECK(words(0x0E00, "00") == "0x0E00");
}

TEST_CASE("Only a whole, known message looks like a mailbox") {
  CHECK(looks_like_mailbox(from_hex("0a00 0000 0013 0020 40 1810 01 00000000")));
  CHECK_FALSE(looks_like_mailbox(from_hex("0b00 0000 0013 0020 40 1810 01 00000000")));
  CHECK_FALSE(looks_like_mailbox(from_hex("0a00 0000 0019 0020 40 1810 01 00000000")));
  CHECK_FALSE(looks_like_mailbox(from_hex("0a00 0000 0013 00f0 40 1810 01 00000000")));
  CHECK_FALSE(looks_like_mailbox(Bytes(16)));
}

TEST_CASE("Other mailbox protocols are named") {
  const auto summary = [](std::string_view digits) {
    const Bytes bytes = from_hex(digits);
    FieldTree tree(bytes);
    Dissection dissection{.tree = &tree};
    Reader in(bytes, dissection);
    read_mailbox(in);
    return tree.summary();
  };
  CHECK(summary("0400 0000 0015 0140 2480") == "SoE read request P-0-0036");
  CHECK(summary("0800 0000 0014 0200 00000000 6677") == "FoE write request");
  CHECK(summary("0400 0000 0012 00000000") == "EoE message");
  CHECK(summary("0400 0000 0010 0100 0200") ==
        "Mailbox error: the mailbox protocol is not supported");
}

TEST_CASE("An EEPROM image yields only what was read") {
  SiiImage image;
  // Two strings, of which the first is skipped, then the general category.
  image.store(0x40, from_hex("0a00 0600 0206"));
  CHECK(image.text(1).empty());
  image.store(0x46, from_hex("0341 4b44  1e00 0200 0000 0200"));
  CHECK(image.text(1).empty());
  CHECK(image.text(2) == "AKD");
  CHECK(image.text(3).empty());
  CHECK(image.device_name() == "AKD");
  CHECK_FALSE(image.number(sii_word::vendor_id, 2));

  image.store(0x4C, from_hex("3300 0800  0016 01 02 00 00 0000"));
  const auto pdos = [&] { return image.pdos(Direction::output).value_or(std::vector<SiiPdo>{}); };
  REQUIRE(pdos().size() == 1);
  CHECK_FALSE(pdos()[0].entries);
  image.store(0x52, from_hex("4060 00 00 06 10 0000"));
  CHECK(pdos()[0].entries.value_or(std::vector<SiiEntry>{}).at(0).mapped ==
        dictionary::MappingEntry::from_word(0x6040'0010));
  CHECK_FALSE(image.pdos(Direction::input));
}

}  // namespace fieldlens::ethercat::test
