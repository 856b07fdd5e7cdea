#pragma once

#include <optional>

#include "fieldlens/device/layout.hpp"
#include "fieldlens/wire/reader.hpp"

// The registers of an EtherCAT slave controller (ETG.1000.4).

namespace fieldlens::ethercat {

/// A place in a slave's memory.
struct Register {
  std::uint16_t address = 0;
  std::uint16_t size = 0;

  constexpr std::size_t end() const { return std::size_t{address} + size; }
  /// The nth of several like registers in a row.
  constexpr Register operator[](std::size_t n) const {
    return {static_cast<std::uint16_t>(address + n * size), size};
  }
  constexpr Register times(std::size_t count) const {
    return {address, static_cast<std::uint16_t>(size * count)};
  }
};

constexpr std::size_t most_fmmus = 16;
constexpr std::size_t most_sync_managers = 16;
constexpr std::size_t port_count = 4;

namespace reg {
constexpr Register station_address{0x0010, 2};
constexpr Register station_alias{0x0012, 2};
/// Only the low byte of these two matters, and some masters access no more.
constexpr Register al_control{0x0120, 1};
constexpr Register al_status{0x0130, 1};
constexpr Register al_status_code{0x0134, 2};
/// For each port: invalid frames, then physical-layer errors.
constexpr Register error_counters{0x0300, 2};
constexpr Register watchdog_divider{0x0400, 2};
constexpr Register process_data_watchdog{0x0420, 2};
constexpr Register eeprom_control{0x0502, 2};
/// The low half, which reaches 128 KB.
constexpr Register eeprom_address{0x0504, 2};
constexpr Register eeprom_data{0x0508, 8};
constexpr Register fmmu{0x0600, 16};
constexpr Register sync_manager{0x0800, 8};
/// The status byte of sync manager 1.
constexpr Register input_mailbox_status{0x080D, 1};
constexpr Register system_time{0x0910, 8};
constexpr Register system_time_offset{0x0920, 8};
constexpr Register sync_activation{0x0981, 1};
constexpr Register sync_start_time{0x0990, 8};
constexpr Register sync0_cycle{0x09A0, 4};
/// From here on lie the digital outputs, the mailboxes and the process data.
constexpr std::uint16_t first_data_address = 0x0F00;
constexpr std::uint16_t first_ram_address = 0x1000;
}  // namespace reg

namespace eeprom_control {
constexpr std::uint16_t reads_eight_bytes = 0x0040;
constexpr std::uint16_t command_mask = 0x0700;
constexpr std::uint16_t read_command = 0x0100;
constexpr std::uint16_t command_error = 0x2000;
constexpr std::uint16_t busy = 0x8000;
}  // namespace eeprom_control

namespace sync_activation {
constexpr std::uint8_t cyclic = 0x01;
constexpr std::uint8_t sync0 = 0x02;
constexpr std::uint8_t sync1 = 0x04;
/// Writing the start time sets `cyclic`.
constexpr std::uint8_t automatic = 0x08;
}  // namespace sync_activation

/// What one datagram read from or wrote to a slave's memory.
struct MemoryAccess {
  std::uint16_t address = 0;
  ByteView data;
  bool written = false;

  std::size_t end() const { return address + data.size(); }
  bool touches(Register place) const { return address < place.end() && place.address < end(); }
  bool covers(Register place) const { return address <= place.address && place.end() <= end(); }
  /// As much of the register as was accessed, from its first byte.
  ByteView bytes(Register place) const {
    return address <= place.address ? slice(data, place.address - address, place.size) : ByteView{};
  }
  [[gnu::always_inline]] std::optional<std::uint64_t> value(Register place) const {
    if (!covers(place)) {
      return std::nullopt;
    }
    return load(data.subspan(place.address - address, place.size), ByteOrder::little);
  }
};

/// Maps a slice of the logical process image onto a slave's memory.
struct Fmmu {
  std::uint32_t logical_start = 0;
  /// The logical bytes it touches.
  std::uint16_t length = 0;
  std::uint8_t logical_start_bit = 0;
  std::uint8_t logical_stop_bit = 7;
  std::uint16_t physical_start = 0;
  std::uint8_t physical_start_bit = 0;
  bool reads = false;
  bool writes = false;
  bool enabled = false;

  bool active() const { return enabled && length > 0 && first_bit() < end_bit(); }
  /// The bounds in the logical image.
  std::int64_t first_bit() const { return std::int64_t{logical_start} * 8 + logical_start_bit; }
  std::int64_t end_bit() const {
    return (std::int64_t{logical_start} + length - 1) * 8 + logical_stop_bit + 1;
  }
  /// The start in the slave's memory.
  std::int64_t first_physical_bit() const { return physical_start * 8 + physical_start_bit; }
};

/// Guards a buffer in a slave's memory that the master and the slave's application share.
struct SyncManager {
  std::uint16_t start = 0;
  std::uint16_t length = 0;
  bool is_mailbox = false;
  Direction direction = Direction::input;
  bool feeds_watchdog = false;
  bool enabled = false;

  Register buffer() const { return {start, length}; }
};

Fmmu read_fmmu(Reader& in);
SyncManager read_sync_manager(Reader& in);

/// Records the registers that lie within the access. `in` only lends its tree.
void show_registers(const Reader& in, const MemoryAccess& access);

/// "AL status", "FMMU 1"; with the value in words where `with_value` and it has such.
std::string describe(const MemoryAccess& access, bool with_value);

FieldList register_fields();

}  // namespace fieldlens::ethercat
