#pragma once

#include <vector>

#include "fieldlens/bus/profibus/codec/telegram.hpp"
#include "fieldlens/device/device_type.hpp"

namespace fieldlens::profibus {

/// The bits of the three station status bytes, read as one big-endian number.
namespace station_status {
constexpr std::uint32_t not_ready = 0x02'00'00;
constexpr std::uint32_t configuration_fault = 0x04'00'00;
/// The extended diagnosis reports a fault, not merely a status.
constexpr std::uint32_t extended_fault = 0x08'00'00;
constexpr std::uint32_t not_supported = 0x10'00'00;
constexpr std::uint32_t parameter_fault = 0x40'00'00;
constexpr std::uint32_t wants_parameters = 0x00'01'00;
/// The slave has no valid data, and the master is to fetch diagnosis until it has.
constexpr std::uint32_t static_diagnosis = 0x00'02'00;
constexpr std::uint32_t always_set = 0x00'04'00;
constexpr std::uint32_t watchdog_on = 0x00'08'00;
}  // namespace station_status

/// The master address of a slave that has none.
constexpr std::uint8_t no_master = 0xFF;

/// One thing that the extended diagnosis reports.
struct DiagnosisEntry {
  /// From the least telling to the most.
  enum class Kind : std::uint8_t { device_data, module, named } kind{};
  /// Says where and what: "short circuit on input channel 2 of slot 3".
  Code code;
  /// For a module that is missing or not the configured one.
  bool concerns_configuration = false;
};

/// The first six bytes of an answer to Slave_Diag.
struct Diagnosis {
  std::uint32_t status = station_status::always_set;
  std::uint8_t master = no_master;
  std::uint16_t ident_number = 0;
  /// Whether blocks of extended diagnosis follow.
  bool extended = false;

  bool has(std::uint32_t bits) const { return (status & bits) != 0; }
};

Diagnosis read_diagnosis(Reader& in);

/// Reads the blocks that follow. Blocks that say all is well yield no entry. `dpv1` tells that the
/// device-related blocks are status and alarm messages; `type` has the device's own texts.
std::vector<DiagnosisEntry> read_extended_diagnosis(Reader& in, bool dpv1, const DeviceType& type);

FieldList diagnosis_fields();

}  // namespace fieldlens::profibus
