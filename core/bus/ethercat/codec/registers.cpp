#include "fieldlens/bus/ethercat/codec/registers.hpp"

#include "fieldlens/bus/ethercat/codec/al_status.hpp"
#include "fieldlens/bus/ethercat/codec/register_map.hpp"

namespace fieldlens::ethercat {
namespace {

constexpr auto buffer_modes = std::to_array<NamedValue>({{0, "Three buffers"}, {2, "Mailbox"}});
constexpr auto buffer_directions =
    std::to_array<NamedValue>({{0, "The master reads"}, {1, "The master writes"}});

}  // namespace

namespace field {
constexpr Field fmmu{"ecat.fmmu", "FMMU", Format::group};
constexpr Field fmmu_logical_start{"ecat.fmmu.lstart", "Logical start", Format::hex};
constexpr Field fmmu_length{"ecat.fmmu.llen", "Length"};
constexpr Field fmmu_start_bit{"ecat.fmmu.lstartbit", "Logical start bit"};
constexpr Field fmmu_stop_bit{"ecat.fmmu.lendbit", "Logical stop bit"};
constexpr Field fmmu_physical_start{"ecat.fmmu.pstart", "Physical start", Format::hex};
constexpr Field fmmu_physical_bit{"ecat.fmmu.pstartbit", "Physical start bit"};
constexpr Field fmmu_type{"ecat.fmmu.type", "Type", Format::hex};
constexpr Field fmmu_reads = flag_field("ecat.fmmu.typeread", "Reads (inputs)", 0x01);
constexpr Field fmmu_writes = flag_field("ecat.fmmu.typewrite", "Writes (outputs)", 0x02);
constexpr Field fmmu_activate{"ecat.fmmu.activate", "Activate", Format::hex};
constexpr Field fmmu_enabled = flag_field("ecat.fmmu.activate0", "Enabled", 0x01);

constexpr Field sm{"ecat.syncman", "Sync manager", Format::group};
constexpr Field sm_start{"ecat.syncman.start", "Start", Format::hex};
constexpr Field sm_length{"ecat.syncman.len", "Length"};
constexpr Field sm_control{"ecat.syncman.ctrlstatus", "Control and status", Format::hex};
constexpr Field sm_mode = bits_field("ecat.syncman.opmode", "Mode", 0x0003, buffer_modes);
constexpr Field sm_direction =
    bits_field("ecat.syncman.access", "Direction", 0x000C, buffer_directions);
constexpr Field sm_watchdog = flag_field("ecat.syncman.wdt", "Feeds the watchdog", 0x0040);
constexpr Field sm_full = flag_field("ecat.syncman.1bufstate", "Mailbox full", 0x0800);
constexpr Field sm_activate{"ecat.syncman.smenable", "Activate", Format::hex};
constexpr Field sm_enabled = flag_field("ecat.syncman.enable", "Enabled", 0x0001);
constexpr Field sm_repeat = flag_field("ecat.syncman.repeatreq", "Repeat request", 0x0002);
constexpr Field sm_deactivated =
    flag_field("ecat.syncman.deactivate", "Deactivated by the slave", 0x0100);
}  // namespace field

namespace {

void show_fmmu(Reader in, std::size_t number) {
  const auto group = in.group(field::fmmu);
  const Fmmu fmmu = read_fmmu(in);
  if (fmmu.active()) {
    group.describe("{}: logical 0x{:08X} to 0x{:04X}, {} bits", number, fmmu.logical_start,
                   fmmu.physical_start, fmmu.end_bit() - fmmu.first_bit());
  } else {
    group.describe("{}: off", number);
  }
}

void show_sync_manager(Reader in, std::size_t number) {
  const auto group = in.group(field::sm);
  const SyncManager manager = read_sync_manager(in);
  if (manager.enabled) {
    group.describe("{}: {} {} at 0x{:04X}, length {}", number, to_string(manager.direction),
                   manager.is_mailbox ? "mailbox" : "data", manager.start, manager.length);
  } else {
    group.describe("{}: off", number);
  }
}

std::string describe_al_status(const MemoryAccess& access) {
  const AlWord status = AlWord::from(access.data[0]);
  // A broadcast read returns the states of all slaves, ORed.
  std::string text(status.valid() ? to_string(status.state) : "mixed");
  if (status.error) {
    const auto code = static_cast<std::uint16_t>(access.value(reg::al_status_code).value_or(0));
    text += code != 0 ? " with error: " + al_status_code(code).described() : " with error";
  }
  return text;
}

/// Empty unless the access begins with a register whose value is worth a summary.
std::string describe_value(const MemoryAccess& access) {
  if (access.data.empty()) {
    return {};
  }
  const auto word = static_cast<std::uint16_t>(load(access.data, ByteOrder::little));
  switch (access.address) {
    case reg::al_control.address: {
      const AlWord control = AlWord::from(word);
      return fmt::format("{}{}", to_string(control.state), control.error ? ", acknowledge" : "");
    }
    case reg::al_status.address:
      return describe_al_status(access);
    case reg::al_status_code.address:
      return al_status_code(word).described();
    case reg::station_address.address:
    case reg::station_alias.address:
      return fmt::format("0x{:04X}", word);
    case reg::eeprom_control.address:
      if (const auto address = access.value(reg::eeprom_address)) {
        return fmt::format("word 0x{:04X}", *address);
      }
      return (word & eeprom_control::busy) != 0 ? "busy" : "";
    default:
      return {};
  }
}

std::string name_at(std::uint16_t address) {
  const MemoryAccess first_byte{address, as_bytes(" ")};
  if (first_byte.touches(reg::fmmu.times(most_fmmus))) {
    return fmt::format("FMMU {}", (address - reg::fmmu.address) / reg::fmmu.size);
  }
  if (first_byte.touches(reg::sync_manager.times(most_sync_managers))) {
    constexpr std::size_t status_offset = 5;
    const std::size_t offset = address - reg::sync_manager.address;
    return fmt::format("sync manager {}{}", offset / reg::sync_manager.size,
                       offset % reg::sync_manager.size == status_offset ? " status" : "");
  }
  for (const RegisterDescription& known : register_map()) {
    if (first_byte.touches(known.place)) {
      return std::string(known.field.label);
    }
  }
  return fmt::format("0x{:04X}", address);
}

}  // namespace

Fmmu read_fmmu(Reader& in) {
  Fmmu fmmu{.logical_start = in.le32(field::fmmu_logical_start),
            .length = in.le16(field::fmmu_length),
            .logical_start_bit = static_cast<std::uint8_t>(in.u8(field::fmmu_start_bit) & 7),
            .logical_stop_bit = static_cast<std::uint8_t>(in.u8(field::fmmu_stop_bit) & 7),
            .physical_start = in.le16(field::fmmu_physical_start),
            .physical_start_bit = static_cast<std::uint8_t>(in.u8(field::fmmu_physical_bit) & 7)};
  const std::uint8_t type = in.u8(field::fmmu_type);
  fmmu.reads = in.flag(field::fmmu_reads, type);
  fmmu.writes = in.flag(field::fmmu_writes, type);
  fmmu.enabled = in.flag(field::fmmu_enabled, in.u8(field::fmmu_activate));
  in.skip(3);
  return fmmu;
}

SyncManager read_sync_manager(Reader& in) {
  SyncManager manager{.start = in.le16(field::sm_start), .length = in.le16(field::sm_length)};
  const std::uint16_t control = in.le16(field::sm_control);
  manager.is_mailbox = in.bits(field::sm_mode, control) == 2;
  manager.direction =
      in.bits(field::sm_direction, control) == 1 ? Direction::output : Direction::input;
  manager.feeds_watchdog = in.flag(field::sm_watchdog, control);
  in.flag(field::sm_full, control);
  const std::uint16_t activate = in.le16(field::sm_activate);
  manager.enabled = in.flag(field::sm_enabled, activate);
  in.flag(field::sm_repeat, activate);
  in.flag(field::sm_deactivated, activate);
  return manager;
}

void show_registers(const Reader& in, const MemoryAccess& access) {
  for (const RegisterDescription& known : register_map()) {
    // Masters often access the low half of a register alone.
    const ByteView bytes = access.bytes(known.place);
    if (!bytes.empty()) {
      Reader part = in.over(bytes);
      const std::uint64_t value = part.number(bytes.size(), ByteOrder::little, known.field);
      for (const Field& bits : known.bits) {
        part.bits(bits, static_cast<std::uint32_t>(value));
      }
    }
  }
  for (std::size_t n = 0; n < most_fmmus; ++n) {
    if (access.covers(reg::fmmu[n])) {
      show_fmmu(in.over(access.bytes(reg::fmmu[n])), n);
    }
  }
  for (std::size_t n = 0; n < most_sync_managers; ++n) {
    if (access.covers(reg::sync_manager[n])) {
      show_sync_manager(in.over(access.bytes(reg::sync_manager[n])), n);
    }
  }
}

std::string describe(const MemoryAccess& access, bool with_value) {
  const std::string value = with_value ? describe_value(access) : "";
  return name_at(access.address) + (value.empty() ? "" : ": ") + value;
}

FieldList register_fields() {
  static const std::vector<const Field*> all = [] {
    using namespace field;
    std::vector<const Field*> fields{&fmmu,
                                     &fmmu_logical_start,
                                     &fmmu_length,
                                     &fmmu_start_bit,
                                     &fmmu_stop_bit,
                                     &fmmu_physical_start,
                                     &fmmu_physical_bit,
                                     &fmmu_type,
                                     &fmmu_reads,
                                     &fmmu_writes,
                                     &fmmu_activate,
                                     &fmmu_enabled,
                                     &sm,
                                     &sm_start,
                                     &sm_length,
                                     &sm_control,
                                     &sm_mode,
                                     &sm_direction,
                                     &sm_watchdog,
                                     &sm_full,
                                     &sm_activate,
                                     &sm_enabled,
                                     &sm_repeat,
                                     &sm_deactivated};
    for (const RegisterDescription& known : register_map()) {
      fields.push_back(&known.field);
      for (const Field& bits : known.bits) {
        fields.push_back(&bits);
      }
    }
    return fields;
  }();
  return all;
}

}  // namespace fieldlens::ethercat
