#include "fieldlens/bus/dictionary/emergency.hpp"

#include <fmt/core.h>

#include "fieldlens/profile/cia_errors.hpp"
#include "fieldlens/wire/field.hpp"

namespace fieldlens::dictionary {
namespace {

constexpr auto error_remedies = std::to_array<NamedValue>({
    {0x2000, "Check the load and its cable for a short circuit, an earth fault or an overload."},
    {0x3000, "Measure the supply voltage, also under load and while braking."},
    {0x4000, "Check the cooling, the ambient temperature and the load."},
    {0x5000, "Restart the device. If the error returns, look the code up in its manual."},
    {0x6000, "Check the device's parameters, and look the code up in its manual."},
    {0x7300, "Check the sensor, its cable and its shield."},
    {0x8110, "The device cannot keep up. Lower the bus load or the rate of its PDOs."},
    {0x8120, "Check the termination (60 Ω across the bus), the wiring and every node's bit rate."},
    {0x8130,
     "The heartbeat or guarding that this device watches came late or stopped. Check its producer, "
     "and objects 0x1016, 0x100C and 0x100D."},
    {0x8140, "Check the termination (60 Ω across the bus), the wiring and every node's bit rate."},
    {0x8150, "Give each node its own node ID and each PDO its own COB-ID."},
    {0x8210, "Make the PDO that the master sends as long as the device's mapping."},
    {0x8220, "Make the PDO that the master sends as long as the device's mapping."},
    {0x8240, "Set the SYNC counter (0x1019) alike in the producer and this device."},
    {0x8250, "Send the RPDO more often than its event timer (subindex 5) demands."},
    {0x8611, "Check for a blocked axis, the torque limit and the following error window (0x6065)."},
    {0xFF00, "Look the code up in the device's manual."},
});

constexpr std::array<std::string_view, 8> error_register_bits{
    "generic",       "current",        "voltage",  "temperature",
    "communication", "device profile", "reserved", "manufacturer-specific"};

}  // namespace

Code error_code(std::uint16_t value, bool may_be_drive) {
  const std::string_view meaning = cia::error_text(value, may_be_drive);
  return {.value = value,
          .spelling = fmt::format("0x{:04X}", value),
          .text = std::string(meaning.empty() ? "non-standard error" : meaning)};
}

std::string_view error_advice(std::uint16_t value) {
  for (const std::uint16_t mask : cia::error_class_masks) {
    if (const std::string_view advice = name_of(error_remedies, value & mask); !advice.empty()) {
      return advice;
    }
  }
  return {};
}

std::string error_register_text(std::uint8_t error_register) {
  std::string words;
  for (std::size_t bit = 0; bit < error_register_bits.size(); ++bit) {
    if (((error_register >> bit) & 1) != 0) {
      words += words.empty() ? "" : ", ";
      words += error_register_bits[bit];
    }
  }
  return words;
}

}  // namespace fieldlens::dictionary
