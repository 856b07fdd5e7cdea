#include "fieldlens/bus/profibus/codec/commands.hpp"

#include <array>

#include "fieldlens/wire/text.hpp"

namespace fieldlens::profibus {
namespace {

namespace prm {
constexpr Field group{"profibus.prm", "Parameters", Format::group};
constexpr Field status{"profibus.prm.status", "Station status", Format::hex};
constexpr Field lock = flag_field("profibus.prm.lock", "Lock for other masters", 0x80);
constexpr Field unlock = flag_field("profibus.prm.unlock", "Release to other masters", 0x40);
constexpr Field sync = flag_field("profibus.prm.sync", "Sync mode required", 0x20);
constexpr Field freeze = flag_field("profibus.prm.freeze", "Freeze mode required", 0x10);
constexpr Field watchdog_on = flag_field("profibus.prm.wd_on", "Watchdog on", 0x08);
constexpr Field factor_1{"profibus.prm.wd_fact_1", "Watchdog factor 1"};
constexpr Field factor_2{"profibus.prm.wd_fact_2", "Watchdog factor 2"};
constexpr Field watchdog{"profibus.prm.watchdog_ms", "Watchdog time in ms"};
constexpr Field delay{"profibus.prm.min_tsdr", "Least response delay in bit times"};
constexpr Field ident{"profibus.prm.ident", "Ident number", Format::hex};
constexpr Field groups{"profibus.prm.groups", "Groups", Format::hex};
constexpr Field status_1{"profibus.prm.dpv1_status_1", "DP-V1 status 1", Format::hex};
constexpr Field dpv1 = flag_field("profibus.prm.dpv1", "DP-V1 enabled", 0x80);
constexpr Field fail_safe = flag_field("profibus.prm.fail_safe", "Fail-safe", 0x40);
constexpr Field publisher = flag_field("profibus.prm.publisher", "Publisher", 0x20);
constexpr Field short_base = flag_field("profibus.prm.wd_base_1ms", "Watchdog base 1 ms", 0x04);
constexpr Field status_2{"profibus.prm.dpv1_status_2", "DP-V1 status 2", Format::hex};
constexpr Field alarms{"profibus.prm.alarms", "Enabled alarms", Format::hex, {}, 0xFC};
constexpr Field own_check =
    flag_field("profibus.prm.check_cfg_mode", "Slave's own configuration check", 0x01);
constexpr Field status_3{"profibus.prm.dpv1_status_3", "DP-V1 status 3", Format::hex};
constexpr Field isochronous = flag_field("profibus.prm.isochronous", "Isochronous mode", 0x10);
constexpr Field structured = flag_field("profibus.prm.structured", "Structured parameters", 0x08);
constexpr Field user_data{"profibus.prm.user_data", "User parameters", Format::bytes};
constexpr Field user_value{"profibus.prm.user_value", "User parameter", Format::text};
}  // namespace prm

namespace gc {
constexpr Field command{"profibus.gc.command", "Control command", Format::hex};
constexpr Field sync = flag_field("profibus.gc.sync", "Sync", 0x20);
constexpr Field unsync = flag_field("profibus.gc.unsync", "Unsync", 0x10);
constexpr Field freeze = flag_field("profibus.gc.freeze", "Freeze", 0x08);
constexpr Field unfreeze = flag_field("profibus.gc.unfreeze", "Unfreeze", 0x04);
constexpr Field clear = flag_field("profibus.gc.clear", "Clear", 0x02);
constexpr Field groups{"profibus.gc.groups", "Groups", Format::hex};
}  // namespace gc

namespace ssa {
constexpr Field address{"profibus.ssa.address", "New address"};
constexpr Field ident{"profibus.ssa.ident", "Ident number", Format::hex};
constexpr Field locked{"profibus.ssa.no_change", "No further change"};
constexpr Field user_data{"profibus.ssa.user_data", "User data", Format::bytes};
}  // namespace ssa

/// On a DP-V0 slave these bytes are the maker's own, so only a first byte that enables DP-V1 or
/// fail-safe and leaves the reserved bits clear is taken for DP-V1 status 1.
bool starts_with_dpv1_status(ByteView user_data) {
  return user_data.size() >= 3 && (user_data[0] & 0xC0) != 0 && (user_data[0] & 0x18) == 0;
}

/// Returns the watchdog's time base in ms.
unsigned read_dpv1_status(Reader& in, SlaveParameters& parameters) {
  const std::uint8_t first = in.u8(prm::status_1);
  parameters.dpv1 = in.flag(prm::dpv1, first);
  in.flag(prm::fail_safe, first);
  in.flag(prm::publisher, first);
  const bool short_base = in.flag(prm::short_base, first);
  const std::uint8_t second = in.u8(prm::status_2);
  in.bits(prm::alarms, second);
  in.flag(prm::own_check, second);
  const std::uint8_t third = in.u8(prm::status_3);
  in.flag(prm::isochronous, third);
  in.flag(prm::structured, third);
  return short_base ? 1 : 10;
}

}  // namespace

SlaveParameters read_slave_parameters(Reader& in, const DeviceType& type) {
  const auto group = in.group(prm::group);
  const std::uint8_t status = in.u8(prm::status);
  SlaveParameters parameters{.lock = in.flag(prm::lock, status),
                             .unlock = in.flag(prm::unlock, status),
                             .sync = in.flag(prm::sync, status),
                             .freeze = in.flag(prm::freeze, status)};
  const bool watchdog_on = in.flag(prm::watchdog_on, status);
  const unsigned factor_1 = in.u8(prm::factor_1);
  const unsigned factor_2 = in.u8(prm::factor_2);
  in.u8(prm::delay);
  parameters.ident_number = in.be16(prm::ident);
  parameters.groups = in.u8(prm::groups);

  const ByteView user_data = in.rest();
  const unsigned base = starts_with_dpv1_status(user_data) ? read_dpv1_status(in, parameters) : 10;
  in.remainder(prm::user_data);
  append(parameters.user_data, user_data);
  const unsigned watchdog = watchdog_on ? factor_1 * factor_2 * base : 0;
  parameters.watchdog = std::chrono::milliseconds(watchdog);

  if (in.recording() && in.ok()) {
    in.note(prm::watchdog, watchdog);
    for (const StartUpValue& value : type.start_up_values(user_data)) {
      in.note(prm::user_value, fmt::format("{}: {}", value.name, value.text));
    }
    in.summarise("ident 0x{:04X}, watchdog {}", parameters.ident_number,
                 watchdog != 0 ? duration_text(parameters.watchdog) : "off");
  }
  return parameters;
}

GlobalControl read_global_control(Reader& in) {
  const std::uint8_t command = in.u8(gc::command);
  const bool clear = in.flag(gc::clear, command);
  in.summarise("{}", clear ? "Clear" : "Operate");
  for (const Field* flag : {&gc::unfreeze, &gc::freeze, &gc::unsync, &gc::sync}) {
    if (in.flag(*flag, command)) {
      in.summarise("{}", flag->label);
    }
  }
  return {.clear = clear, .groups = in.u8(gc::groups)};
}

AddressChange read_address_change(Reader& in) {
  const AddressChange change{.new_address = in.u8(ssa::address),
                             .ident_number = in.be16(ssa::ident)};
  in.u8(ssa::locked);
  in.remainder(ssa::user_data);
  in.summarise("new address {}", change.new_address);
  return change;
}

FieldList command_fields() {
  static constexpr std::array all{
      &prm::group,      &prm::status,      &prm::lock,        &prm::unlock,     &prm::sync,
      &prm::freeze,     &prm::watchdog_on, &prm::factor_1,    &prm::factor_2,   &prm::watchdog,
      &prm::delay,      &prm::ident,       &prm::groups,      &prm::status_1,   &prm::dpv1,
      &prm::fail_safe,  &prm::publisher,   &prm::short_base,  &prm::status_2,   &prm::alarms,
      &prm::own_check,  &prm::status_3,    &prm::isochronous, &prm::structured, &prm::user_data,
      &prm::user_value, &gc::command,      &gc::sync,         &gc::unsync,      &gc::freeze,
      &gc::unfreeze,    &gc::clear,        &gc::groups,       &ssa::address,    &ssa::ident,
      &ssa::locked,     &ssa::user_data};
  return all;
}

}  // namespace fieldlens::profibus
