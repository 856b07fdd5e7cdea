#include "fieldlens/net/packet.hpp"

#include <fmt/core.h>

namespace fieldlens {

IpAddress IpAddress::v4(std::uint32_t address) {
  IpAddress mapped;
  mapped.bytes[10] = 0xFF;
  mapped.bytes[11] = 0xFF;
  for (std::size_t i = 0; i < 4; ++i) {
    mapped.bytes[12 + i] = static_cast<std::uint8_t>(address >> (24 - 8 * i));
  }
  return mapped;
}

std::string IpAddress::text() const {
  return fmt::format("{}.{}.{}.{}", bytes[12], bytes[13], bytes[14], bytes[15]);
}

}  // namespace fieldlens
