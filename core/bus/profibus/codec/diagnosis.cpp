#include "fieldlens/bus/profibus/codec/diagnosis.hpp"

#include <algorithm>
#include <array>

#include "fieldlens/bus/profibus/codec/configuration.hpp"

namespace fieldlens::profibus {
namespace {

using Entries = std::vector<DiagnosisEntry>;
using Kind = DiagnosisEntry::Kind;

constexpr auto block_names = std::to_array<NamedValue>({
    {0, "Device-related"},
    {1, "Module-related"},
    {2, "Channel-related"},
    {3, "Revision"},
});

constexpr std::uint8_t module_status = 0x82;
constexpr auto message_names = std::to_array<NamedValue>({
    {0x01, "diagnostic alarm"},
    {0x02, "process alarm"},
    {0x03, "pull alarm"},
    {0x04, "plug alarm"},
    {0x05, "status alarm"},
    {0x06, "update alarm"},
    {0x81, "status message"},
    {module_status, "module status"},
    {0x83, "slave-to-slave link status"},
    {0x9E, "parameter command acknowledge"},
    {0x9F, "redundancy state"},
});

constexpr std::uint32_t going = 2;
constexpr auto specifier_names = std::to_array<NamedValue>({
    {0, "None"},
    {1, "Coming"},
    {going, "Going"},
    {3, "Going, but others remain"},
});

constexpr auto module_state_names = std::to_array<NamedValue>({
    {1, "module fault"},
    {2, "wrong module"},
    {3, "no module"},
});

constexpr auto channel_direction_names = std::to_array<NamedValue>({
    {1, "input"},
    {2, "output"},
    {3, "input and output"},
});

constexpr auto channel_error_names = std::to_array<NamedValue>({
    {1, "short circuit"},
    {2, "undervoltage"},
    {3, "overvoltage"},
    {4, "overload"},
    {5, "overtemperature"},
    {6, "line break"},
    {7, "upper limit exceeded"},
    {8, "lower limit exceeded"},
    {9, "error"},
});

namespace diag {
constexpr Field group{"profibus.diag", "Diagnosis", Format::group};
constexpr Field status{"profibus.diag.status", "Station status", Format::hex};
constexpr std::array flags{
    flag_field("profibus.diag.non_existent", "Station does not exist", 0x01'00'00),
    flag_field("profibus.diag.not_ready", "Not ready", station_status::not_ready),
    flag_field("profibus.diag.cfg_fault", "Configuration fault",
               station_status::configuration_fault),
    flag_field("profibus.diag.ext_diag", "Fault in extended diagnosis",
               station_status::extended_fault),
    flag_field("profibus.diag.not_supported", "Function not supported",
               station_status::not_supported),
    flag_field("profibus.diag.invalid_response", "Invalid response", 0x20'00'00),
    flag_field("profibus.diag.prm_fault", "Parameter fault", station_status::parameter_fault),
    flag_field("profibus.diag.master_lock", "Locked by another master", 0x80'00'00),
    flag_field("profibus.diag.prm_req", "Wants parameters", station_status::wants_parameters),
    flag_field("profibus.diag.stat_diag", "Static diagnosis", station_status::static_diagnosis),
    flag_field("profibus.diag.wd_on", "Watchdog on", station_status::watchdog_on),
    flag_field("profibus.diag.freeze_mode", "Freeze mode", 0x00'10'00),
    flag_field("profibus.diag.sync_mode", "Sync mode", 0x00'20'00),
    flag_field("profibus.diag.deactivated", "Deactivated", 0x00'80'00),
    flag_field("profibus.diag.overflow", "Diagnosis overflow", 0x00'00'80),
};
constexpr auto master_names = std::to_array<NamedValue>({{no_master, "None"}});
constexpr Field master{"profibus.diag.master", "Master", Format::decimal, master_names};
constexpr Field ident{"profibus.diag.ident", "Ident number", Format::hex};
constexpr Field block{"profibus.diag.block", "Extended diagnosis", Format::group};
constexpr Field header{"profibus.diag.header", "Block header", Format::hex};
constexpr Field kind = bits_field("profibus.diag.kind", "Kind", 0xC0, block_names);
constexpr Field length = bits_field("profibus.diag.length", "Block length", 0x3F);
constexpr Field module = bits_field("profibus.diag.module", "Module, from 0", 0x3F);
constexpr Field message{"profibus.diag.message", "Message type", Format::hex, message_names};
constexpr Field slot{"profibus.diag.slot", "Slot"};
constexpr Field specifier_byte{"profibus.diag.specifier_byte", "Specifier byte", Format::hex};
constexpr Field specifier =
    bits_field("profibus.diag.specifier", "Specifier", 0x03, specifier_names);
constexpr Field data{"profibus.diag.data", "Data", Format::bytes};
constexpr Field channel_byte{"profibus.diag.channel_byte", "Channel byte", Format::hex};
constexpr Field direction =
    bits_field("profibus.diag.direction", "Direction", 0xC0, channel_direction_names);
constexpr Field channel = bits_field("profibus.diag.channel", "Channel", 0x3F);
constexpr Field error_byte{"profibus.diag.error_byte", "Error byte", Format::hex};
constexpr Field error = bits_field("profibus.diag.error", "Error type", 0x1F, channel_error_names);
constexpr Field entry{"profibus.diag.entry", "Reports", Format::text};
}  // namespace diag

bool all_zero(ByteView bytes) {
  return std::all_of(bytes.begin(), bytes.end(), [](std::uint8_t byte) { return byte == 0; });
}

void read_channel_block(Reader& in, unsigned slot, const DeviceType& type, Entries& entries) {
  const std::uint8_t channel_byte = in.u8(diag::channel_byte);
  const std::uint32_t direction = in.bits(diag::direction, channel_byte);
  const std::uint32_t channel = in.bits(diag::channel, channel_byte);
  const std::uint32_t error = in.bits(diag::error, in.u8(diag::error_byte));
  if (!in.ok()) {
    return;
  }
  const std::optional<Code> own = type.code(CodeTable::diagnosis, error);
  const std::string_view what = own ? own->text : name_of(channel_error_names, error, "error");
  const std::string_view which = name_of(channel_direction_names, direction);
  entries.push_back({Kind::named,
                     {error, fmt::format("error type {}", error),
                      fmt::format("{} on {}{}channel {} of slot {}", what, which,
                                  which.empty() ? "" : " ", channel, slot)}});
}

void read_module_block(Reader& in, Entries& entries) {
  const ByteView bits = in.remainder(diag::data);
  for (std::uint32_t module = 0; module < 8 * bits.size(); ++module) {
    if (bit_at(bits, module)) {
      entries.push_back(
          {Kind::module, {module, "", fmt::format("diagnosis in slot {}", module + 1)}});
    }
  }
}

/// Two bits a module, from slot 1.
void add_module_states(ByteView states, Entries& entries) {
  for (std::uint32_t module = 0; module < 4 * states.size(); ++module) {
    const std::uint32_t state = (states[module / 4] >> (2 * (module % 4))) & 3U;
    if (state != 0) {
      const std::string text =
          fmt::format("{} in slot {}", name_of(module_state_names, state), module + 1);
      entries.push_back({Kind::named, {state, "", text}, state > 1});
    }
  }
}

/// Adds the set bits from `first` on, and the numbers, that the device has a text for. Returns
/// whether there was one. Bits before `first` are a DP-V1 header, which starts with its type.
bool add_named_bits(ByteView data, std::uint32_t first, const DeviceType& type, Entries& entries) {
  const std::size_t before = entries.size();
  const auto structure = first > 0 ? std::optional<std::uint32_t>(data[0]) : std::nullopt;
  for (Code& code : type.diagnoses(structure, data)) {
    entries.push_back({Kind::named, std::move(code)});
  }
  for (std::uint32_t bit = first; bit < 8 * data.size(); ++bit) {
    std::optional<Code> code =
        bit_at(data, bit) ? type.code(CodeTable::diagnosis_bit, bit) : std::nullopt;
    if (code) {
      entries.push_back({Kind::named, std::move(*code)});
    }
  }
  return entries.size() != before;
}

void add_device_data(std::string what, ByteView data, Entries& entries) {
  const auto value = static_cast<std::uint32_t>(load(slice(data, 0, 4), ByteOrder::big));
  entries.push_back({Kind::device_data, {value, identifier_text(data), std::move(what)}});
}

void read_device_block(Reader& in, bool dpv1, const DeviceType& type, Entries& entries) {
  constexpr std::uint32_t message_header_bits = 24;
  const ByteView block = in.rest();
  // Many slaves send these two status messages whether or not the master enabled DP-V1.
  if (block.size() < 3 || !(dpv1 || block[0] == 0x81 || block[0] == module_status)) {
    if (!all_zero(in.remainder(diag::data)) && !add_named_bits(block, 0, type, entries)) {
      add_device_data("device-related diagnosis", block, entries);
    }
    return;
  }
  const std::uint8_t message = in.u8(diag::message);
  const std::uint8_t slot = in.u8(diag::slot);
  const std::uint32_t specifier = in.bits(diag::specifier, in.u8(diag::specifier_byte));
  const ByteView data = in.remainder(diag::data);
  const bool alarm = message < 0x80;
  if (message == module_status) {
    add_module_states(data, entries);
  } else if (specifier != going && (alarm || !all_zero(data)) && !all_zero(block) &&
             !add_named_bits(block, message_header_bits, type, entries)) {
    const std::string_view name =
        name_of(message_names, message, alarm ? "manufacturer's alarm" : "manufacturer's status");
    add_device_data(fmt::format("{} for slot {}", name, slot), data, entries);
  }
}

void read_block(Reader& in, bool dpv1, const DeviceType& type, Entries& entries) {
  const auto group = in.group(diag::block);
  const std::uint8_t header = in.u8(diag::header);
  const std::uint32_t kind = in.bits(diag::kind, header);
  group.describe("{}", name_of(block_names, kind));
  if (kind == 2) {
    read_channel_block(in, in.bits(diag::module, header) + 1, type, entries);
  } else if (kind != 3) {
    const std::size_t length = in.bits(diag::length, header);
    Reader body = in.take(std::max<std::size_t>(length, 1) - 1, diag::length);
    if (kind == 1) {
      read_module_block(body, entries);
    } else {
      read_device_block(body, dpv1, type, entries);
    }
  }
}

void summarise_status(Reader& in, const Diagnosis& diagnosis) {
  constexpr std::uint32_t notable = ~(station_status::watchdog_on | station_status::always_set);
  in.summarise("ident 0x{:04X}", diagnosis.ident_number);
  for (const Field& flag : diag::flags) {
    if (diagnosis.has(flag.mask & notable)) {
      in.summarise("{}", flag.label);
    }
  }
  if (diagnosis.extended) {
    in.summarise("extended diagnosis");
  }
}

}  // namespace

Diagnosis read_diagnosis(Reader& in) {
  const auto group = in.group(diag::group);
  Diagnosis diagnosis{.status =
                          static_cast<std::uint32_t>(in.number(3, ByteOrder::big, diag::status))};
  for (const Field& flag : diag::flags) {
    in.flag(flag, diagnosis.status);
  }
  diagnosis.master = in.u8(diag::master);
  diagnosis.ident_number = in.be16(diag::ident);
  diagnosis.extended = !in.empty();
  if (in.recording() && in.ok()) {
    summarise_status(in, diagnosis);
  }
  return diagnosis;
}

Entries read_extended_diagnosis(Reader& in, bool dpv1, const DeviceType& type) {
  Entries entries;
  // Some slaves send their whole buffer, with zeros after the last block.
  while (!all_zero(in.rest())) {
    read_block(in, dpv1, type, entries);
  }
  in.remainder(diag::data);
  if (in.recording()) {
    for (const DiagnosisEntry& entry : entries) {
      in.note(diag::entry, entry.code.described());
      in.summarise("{}", entry.code.text);
    }
  }
  return entries;
}

FieldList diagnosis_fields() {
  static const std::vector<const Field*> all = [] {
    std::vector<const Field*> list{
        &diag::group,     &diag::status,     &diag::master,       &diag::ident,
        &diag::block,     &diag::header,     &diag::kind,         &diag::length,
        &diag::module,    &diag::message,    &diag::slot,         &diag::specifier_byte,
        &diag::specifier, &diag::data,       &diag::channel_byte, &diag::direction,
        &diag::channel,   &diag::error_byte, &diag::error,        &diag::entry};
    for (const Field& flag : diag::flags) {
      list.push_back(&flag);
    }
    return list;
  }();
  return all;
}

}  // namespace fieldlens::profibus
