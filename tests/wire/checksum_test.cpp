#include "fieldlens/wire/checksum.hpp"

#include <catch2/catch.hpp>

#include "support/files.hpp"

namespace fieldlens::test {
namespace {

TEST_CASE("the checksums give their published check values") {
  const ByteView digits = as_bytes("123456789");
  CHECK(modbus_crc(digits) == 0x4B37);
  CHECK(crc32(digits) == 0xCBF43926);
  CHECK(adler32(as_bytes("Wikipedia")) == 0x11E60398);
  CHECK(modbus_lrc(from_hex("11 03 006B 0003")) == 0x7E);
  CHECK(profibus_fcs(from_hex("88 81 6d 3c 3e")) == 0xF0);
}

TEST_CASE("a CRC can be continued from any point") {
  const ByteView text = as_bytes("The quick brown fox jumps over the lazy dog");
  for (std::size_t cut = 0; cut <= text.size(); ++cut) {
    CHECK(crc32(text.subspan(cut), crc32(text.first(cut))) == 0x414FA339);
    CHECK(modbus_crc(text.subspan(cut), modbus_crc(text.first(cut))) == modbus_crc(text));
  }
}

}  // namespace
}  // namespace fieldlens::test
