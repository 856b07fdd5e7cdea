#include "fieldlens/bus/ethercat/tracker/eeprom_reads.hpp"

namespace fieldlens::ethercat {

std::optional<Identity> EepromReads::take(const MemoryAccess& access) {
  if (const auto word = access.value(reg::eeprom_address)) {
    const bool beyond = access.value(reg::eeprom_address[1]).value_or(0) != 0;
    word_ = beyond ? std::nullopt : std::optional(static_cast<std::uint16_t>(*word));
  }
  if (const auto control = access.value(reg::eeprom_control)) {
    if (access.written) {
      reading_ = (*control & eeprom_control::command_mask) == eeprom_control::read_command;
      ready_ = true;
    } else {
      ready_ = (*control & (eeprom_control::busy | eeprom_control::command_error)) == 0;
      reads_eight_bytes_ = (*control & eeprom_control::reads_eight_bytes) != 0;
    }
  }
  const ByteView data =
      slice(access.bytes(reg::eeprom_data), 0, reads_eight_bytes_.value_or(false) ? 8 : 4);
  if (access.written || data.empty() || !word_ || !reading_ || !ready_) {
    return std::nullopt;
  }
  image_.store(*word_, data);
  return identity_after(*word_);
}

std::optional<Identity> EepromReads::identity_after(std::size_t word) {
  if (word < sii_word::serial_number + 2) {
    Identity identity{.vendor_id = image_.number(sii_word::vendor_id, 2),
                      .product_id = image_.number(sii_word::product_code, 2),
                      .revision = image_.number(sii_word::revision, 2)};
    if (const std::uint32_t serial = image_.number(sii_word::serial_number, 2).value_or(0)) {
      identity.serial_number = std::to_string(serial);
    }
    return identity;
  }
  std::string name = image_.device_name();
  if (name.empty() || name == name_) {
    return std::nullopt;
  }
  name_ = std::move(name);
  return Identity{.name = name_};
}

}  // namespace fieldlens::ethercat
