#pragma once

#include <optional>

#include "fieldlens/device/device.hpp"
#include "fieldlens/wire/bytes.hpp"

namespace fieldlens::dictionary {

/// The content of an EMCY message.
struct Emergency {
  /// 0 says that an error is gone.
  std::uint16_t code = 0;
  /// Object 0x1001.
  std::uint8_t error_register = 0;
  ByteView manufacturer_data;
};

/// An error code of CiA 301, or of CiA 402 if the device may be a drive. One that is not listed
/// gets the text of its class.
Code error_code(std::uint16_t value, bool may_be_drive = true);

/// What to check for an error of this class. Empty if the code suggests nothing.
std::string_view error_advice(std::uint16_t value);

/// The set bits in words: "generic, current". Empty for none.
std::string error_register_text(std::uint8_t error_register);

}  // namespace fieldlens::dictionary
