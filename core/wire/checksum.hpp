#pragma once

#include "fieldlens/wire/bytes.hpp"

namespace fieldlens {

/// The CRC of Modbus RTU, which is sent low byte first. Over a telegram and its CRC it is zero.
/// `crc` is the result for the bytes before these.
std::uint16_t modbus_crc(ByteView bytes, std::uint16_t crc = 0xFFFF);

/// The LRC of Modbus ASCII, over the bytes that the hex digits spell.
std::uint8_t modbus_lrc(ByteView bytes);

/// The frame check sequence of PROFIBUS, over the bytes from the destination address to the last
/// data byte.
std::uint8_t profibus_fcs(ByteView bytes);

/// The CRC-32 of Ethernet, gzip and zip. `crc` is the result for the bytes before these.
std::uint32_t crc32(ByteView bytes, std::uint32_t crc = 0);

/// The checksum at the end of zlib data.
std::uint32_t adler32(ByteView bytes);

}  // namespace fieldlens
