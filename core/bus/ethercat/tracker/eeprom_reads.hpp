#pragma once

#include "fieldlens/bus/ethercat/codec/registers.hpp"
#include "fieldlens/bus/ethercat/codec/sii.hpp"
#include "fieldlens/device/device.hpp"

namespace fieldlens::ethercat {

/// Follows a master's reads through the EEPROM interface, and keeps what they show.
class EepromReads {
 public:
  /// Returns what the access adds to the slave's identity, if anything.
  std::optional<Identity> take(const MemoryAccess& access);

  const SiiImage& image() const { return image_; }

 private:
  std::optional<Identity> identity_after(std::size_t word);

  SiiImage image_;
  std::optional<std::uint16_t> word_;
  bool reading_ = false;
  bool ready_ = true;
  /// None until the control register was read.
  std::optional<bool> reads_eight_bytes_;
  std::string name_;
};

}  // namespace fieldlens::ethercat
