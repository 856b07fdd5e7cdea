#pragma once

#include <array>

#include "fieldlens/device/device.hpp"
#include "fieldlens/wire/reader.hpp"

namespace fieldlens::cip {

/// The attributes of the Identity object (class 0x01) that have been seen.
struct IdentityObject {
  std::optional<std::uint16_t> vendor;
  std::optional<std::uint16_t> device_type;
  std::optional<std::uint16_t> product_code;
  /// Major in the high byte, minor in the low one.
  std::optional<std::uint16_t> revision;
  std::optional<std::uint16_t> status;
  std::optional<std::uint32_t> serial_number;
  std::optional<std::string> product_name;

  Identity identity() const;
};

/// The fields of attributes 1 to 7, which EtherNet/IP's ListIdentity has other names for.
using IdentityFields = std::array<const Field*, 7>;
const IdentityFields& identity_fields();

/// Reads attributes `first` to `last` in a row.
IdentityObject read_identity(Reader& in, std::uint32_t first = 1, std::uint32_t last = 7,
                             const IdentityFields& fields = identity_fields());

}  // namespace fieldlens::cip
