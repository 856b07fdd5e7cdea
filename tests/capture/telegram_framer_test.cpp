#include "fieldlens/capture/serial/telegram_framer.hpp"

#include <random>

#include "fieldlens/wire/checksum.hpp"
#include "fieldlens/wire/text.hpp"
#include "reading.hpp"

namespace fieldlens::test {
namespace {

std::string with_crc(std::string_view digits) {
  Bytes bytes = from_hex(digits);
  const std::uint16_t crc = modbus_crc(bytes);
  bytes.push_back(static_cast<std::uint8_t>(crc));
  bytes.push_back(static_cast<std::uint8_t>(crc >> 8));
  return hex(bytes);
}

Bytes joined(const Texts& pieces) {
  Bytes bytes;
  for (const std::string& piece : pieces) {
    append(bytes, from_hex(piece));
  }
  return bytes;
}

/// Joins the pieces, and returns those that the framer cuts them into.
Texts reframed(const Texts& pieces, std::optional<SerialProtocol> protocol = {}) {
  Texts found;
  const auto keep = [&](const TelegramFramer::Telegram& telegram) {
    found.push_back(hex(telegram.bytes));
  };
  TelegramFramer framer(protocol);
  framer.feed(joined(pieces), {}, keep);
  framer.flush(keep);
  return found;
}

const std::string diagnosis_request = "6805056888816d3c3ef016";

TEST_CASE("PROFIBUS telegrams of every kind are framed") {
  const Texts telegrams{"100802495316", "dc0202", diagnosis_request, "e5",
                        "a28283083e3c020500ff0959ef16"};
  CHECK(reframed(telegrams) == telegrams);
}

TEST_CASE("a PROFIBUS telegram with a wrong checksum stays whole") {
  const Texts telegrams{diagnosis_request, "68050568e5dc0102e5f016", "e5", diagnosis_request};
  CHECK(reframed(telegrams) == telegrams);
}

TEST_CASE("an acknowledgement in noise counts only if a telegram follows it") {
  const Texts pieces{diagnosis_request, "0068e5ff1016dc0102ff", "e5", diagnosis_request};
  CHECK(reframed(pieces) == pieces);
}

TEST_CASE("Modbus RTU is framed without pauses, with exceptions and unknown functions") {
  const Texts pieces{"ff00ff",
                     with_crc("01 10 0001 0002 04 000a 0102"),
                     with_crc("01 10 0001 0002"),
                     with_crc("f7 2b 0e 01 00"),
                     with_crc("f7 ab 01"),
                     with_crc("05 41 0102"),
                     with_crc("05 41 030405"),
                     with_crc("01 03 0000 0001")};
  CHECK(reframed(pieces) == pieces);
}

TEST_CASE("a zero after a good Modbus CRC is told from a broadcast address") {
  std::string ends_in_zero;
  for (std::uint8_t value = 0; !ends_in_zero.ends_with("00"); ++value) {
    ends_in_zero = with_crc("01 03 04 0000 00" + hex(std::array{value}));
  }
  const Texts telegrams{ends_in_zero, with_crc("01 03 02 0007"), with_crc("00 06 0001 0003")};
  CHECK(reframed(telegrams) == telegrams);
}

TEST_CASE("Modbus ASCII is framed with its colon and line end") {
  const Texts pieces{hex(as_bytes(":010300000001FB\r\n")), "00",
                     hex(as_bytes(":0103020007F4\r\n"))};
  CHECK(reframed(pieces) == pieces);
}

TEST_CASE("a telegram has the time of its first byte") {
  Times times;
  const auto keep = [&](const TelegramFramer::Telegram& telegram) {
    times.push_back(telegram.time.value_or(Duration(-1)).count());
  };
  TelegramFramer framer;
  framer.feed(from_hex("10 08"), Duration(1), keep);
  framer.feed(from_hex("02 49 53 16 dc"), Duration(2), keep);
  framer.feed(from_hex("02 02 e5"), Duration(3), keep);
  framer.flush(keep);
  CHECK(times == Times{1, 2, 3});
  CHECK(framer.protocol() == SerialProtocol::profibus);
}

TEST_CASE("a raw dump loses no byte, and no telegram to the noise around it") {
  const std::string telegram =
      GENERATE(as<std::string>(), diagnosis_request, with_crc("01 03 04 0102 0304"));
  std::minstd_rand random(1);
  Bytes dump;
  for (int i = 0; i < 2000; ++i) {
    append(dump, from_hex(telegram));
    for (std::size_t noise = i % 10 == 0 ? random() % 20 : 0; noise > 0; --noise) {
      dump.push_back(static_cast<std::uint8_t>(random() >> 8));
    }
  }
  const Reading reading = read(dump);
  CHECK(reading.format == "raw");
  CHECK_FALSE(reading.timed);
  CHECK(std::count(reading.frames.begin(), reading.frames.end(), telegram) == 2000);
  CHECK(same_bytes(joined(reading.frames), dump));
}

}  // namespace
}  // namespace fieldlens::test
