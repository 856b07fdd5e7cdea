#include "fieldlens/bus/profinet/codec/module_diff.hpp"

#include "fieldlens/bus/profinet/codec/block.hpp"

namespace fieldlens::profinet {
namespace {

constexpr auto module_states =
    std::to_array<NamedValue>({{0, "Missing"}, {1, "Wrong"}, {2, "Proper"}, {3, "Substitute"}});
constexpr std::array module_fits{Fit::missing, Fit::wrong, Fit::proper, Fit::substitute};
constexpr auto submodule_fits =
    std::to_array<NamedValue>({{0, "Proper"}, {1, "Substitute"}, {2, "Wrong"}, {3, "Missing"}});
constexpr auto ownerships = std::to_array<NamedValue>({
    {0, "Own"},
    {1, "Not ready"},
    {2, "Locked by the device"},
    {3, "Locked by another controller"},
    {4, "Locked by a supervisor"},
});

namespace diff_field {
constexpr Field module_state{"pn_io.module_state", "Module state", Format::hex, module_states};
constexpr Field state{"pn_io.submodule_state", "Submodule state", Format::hex};
constexpr Field coded = flag_field("pn_io.submodule_state.format_indicator", "Bit-coded", 0x8000);
constexpr Field fit = bits_field("pn_io.submodule_state.ident_info", "Fit", 0x7800, submodule_fits);
constexpr Field owner = bits_field("pn_io.submodule_state.ar_info", "Owner", 0x0780, ownerships);
constexpr Field fault = flag_field("pn_io.submodule_state.fault", "Fault", 0x0040);
constexpr Field demanded =
    flag_field("pn_io.submodule_state.maintenance_demanded", "Maintenance demanded", 0x0020);
constexpr Field required =
    flag_field("pn_io.submodule_state.maintenance_required", "Maintenance required", 0x0010);
constexpr Field detail = bits_field("pn_io.submodule_state.detail", "Detail", 0x7FFF);
}  // namespace diff_field

/// Early devices give one number where later ones have bits.
void read_plain_state(std::uint32_t detail, SubmoduleDifference& submodule) {
  submodule.fit = detail == 0   ? Fit::missing
                  : detail == 1 ? Fit::wrong
                  : detail == 7 ? Fit::substitute
                                : Fit::proper;
  submodule.ownership = detail == 2   ? Ownership::other_controller
                        : detail == 4 ? Ownership::not_ready
                                      : Ownership::own;
}

SubmoduleDifference read_submodule_difference(Reader& in) {
  const auto group = in.group(field::submodule);
  SubmoduleDifference submodule{in.be16(field::subslot), in.be32(field::submodule_ident)};
  const std::uint16_t state = in.be16(diff_field::state);
  if (in.flag(diff_field::coded, state)) {
    const std::uint32_t fit = in.bits(diff_field::fit, state);
    submodule.fit = fit < submodule_fits.size() ? static_cast<Fit>(fit) : Fit::wrong;
    const std::uint32_t owner = in.bits(diff_field::owner, state);
    submodule.ownership =
        owner < ownerships.size() ? static_cast<Ownership>(owner) : Ownership::locked;
    submodule.faulty = in.flag(diff_field::fault, state);
    in.flag(diff_field::demanded, state);
    in.flag(diff_field::required, state);
  } else {
    read_plain_state(in.bits(diff_field::detail, state), submodule);
  }
  group.describe("subslot 0x{:X}: {}", submodule.subslot,
                 name_of(submodule_fits, static_cast<std::uint8_t>(submodule.fit)));
  return submodule;
}

ModuleDifference read_module_difference(Reader& in, std::uint32_t api) {
  const auto group = in.group(field::module);
  ModuleDifference module{api, in.be16(field::slot), in.be32(field::module_ident)};
  const std::uint16_t state = in.be16(diff_field::module_state);
  module.fit = state < module_fits.size() ? module_fits[state] : Fit::wrong;
  group.describe("slot {}: {}", module.slot, name_of(module_states, state));
  read_counted(in, field::submodule_count,
               [&] { module.submodules.push_back(read_submodule_difference(in)); });
  return module;
}

}  // namespace

ModuleDiff read_module_diff(Reader& in) {
  ModuleDiff diff;
  read_counted(in, field::api_count, [&] {
    const std::uint32_t api = in.be32(field::api);
    read_counted(in, field::module_count, [&] { diff.push_back(read_module_difference(in, api)); });
  });
  return in.ok() ? diff : ModuleDiff{};
}

FieldList module_diff_fields() {
  using namespace diff_field;
  static constexpr std::array all{&module_state, &state,    &coded,    &fit,   &owner,
                                  &fault,        &demanded, &required, &detail};
  return all;
}

}  // namespace fieldlens::profinet
