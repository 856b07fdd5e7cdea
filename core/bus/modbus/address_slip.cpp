#include "fieldlens/bus/modbus/address_slip.hpp"

#include "fieldlens/bus/modbus/wording.hpp"

namespace fieldlens::modbus {
namespace {

constexpr std::string_view slip_code = "modbus.address_offset";
constexpr std::uint16_t most_registers_a_request = 125;

/// Whether the type has every register of the range, moved by `shift`, and names the first.
bool type_has(const DeviceType& type, const Range& range, int shift) {
  for (int offset = 0; offset < range.count; ++offset) {
    const int address = range.first + shift + offset;
    const std::optional<ParameterDefinition> definition =
        address < 0 ? std::nullopt
                    : type.parameter({range.space, static_cast<std::uint32_t>(address)});
    if (!definition || (offset == 0 && definition->name.empty())) {
      return false;
    }
  }
  return true;
}

/// A type answers for every number in its reach, so it has the register after its process data even
/// where the device does not.
bool oversteps_process_data(const DeviceType& type, const Range& range) {
  const Range last{range.space, static_cast<std::uint16_t>(range.first + range.count - 1), 1};
  const Range lower{range.space, static_cast<std::uint16_t>(range.first - 1), range.count};
  return !type_has(type, last, 0) && (plan_access(type, lower, Direction::output).layout ||
                                      plan_access(type, lower, Direction::input).layout);
}

std::string counting_advice(Space space, std::uint32_t meant) {
  return fmt::format(
      "Register {} is address {} on the wire. Check whether the client wants register numbers, "
      "which count from 1, or addresses, which count from 0.",
      number_text(space, meant), meant);
}

}  // namespace

std::optional<Finding> explain_refused_range(const DeviceType& type, const Range& range,
                                             Moment requested_at, Moment refused_at) {
  if (range.of_bits() || range.count == 0 || range.count > most_registers_a_request ||
      (type_has(type, range, 0) && !oversteps_process_data(type, range))) {
    return std::nullopt;
  }
  const int first_number = range.space == Space::input_register ? 30001 : 40001;
  for (const int shift : {-first_number, -1, 1}) {
    if (!type_has(type, range, shift)) {
      continue;
    }
    const auto meant = static_cast<std::uint32_t>(range.first + shift);
    return Finding{
        .code = slip_code,
        .severity = Severity::error,
        .title = shift == -first_number ? "is asked for register numbers in place of addresses"
                                        : "is asked for registers that are off by one",
        .explanation = fmt::format(
            "It refused a request from address {} on as an illegal address. The same request from "
            "address {} on would reach {}, which is probably what was meant.",
            range.first, meant, register_title(type, range.space, meant)),
        .advice = counting_advice(range.space, meant),
        .evidence = {{requested_at, fmt::format("Asks for address {}", range.first), true},
                     {refused_at, "Illegal data address"}},
        .inferred = true};
  }
  return std::nullopt;
}

void StrayControlWords::add(Moment at, const AccessPlan& plan, const Range& range, ByteView values,
                            const DriveProfile& profile) {
  constexpr std::uint32_t command_bits = 0xFF;
  for (const AccessPlan::ControlSite& place : plan.control_sites) {
    Site& site = sites_[place.shift + 1];
    const auto word =
        static_cast<std::uint32_t>(load(slice(values, 2 * place.offset, 2), ByteOrder::big));
    if (word == 0) {
      continue;
    }
    if (word != profile.shutdown_word && word != profile.run_word) {
      const bool similar = (word ^ profile.run_word) <= command_bits;
      ++(similar ? site.similar : site.others);
      continue;
    }
    if (site.commands++ == 0) {
      site.address = range.first + place.offset;
      site.first_command = at;
      site.first_word = word;
    }
    site.patterned |= word != site.first_word || range.count > 1;
  }
}

std::optional<Finding> StrayControlWords::verdict(const DeviceType& type) const {
  if (sites_[1].commands + sites_[1].similar > 0) {
    return std::nullopt;
  }
  for (const int shift : {1, -1}) {
    const Site& site = sites_[shift + 1];
    // A reference that ramps through these values has many others too.
    if (!site.patterned || site.commands <= 2 * site.others) {
      continue;
    }
    const std::uint32_t control = site.address - shift;
    const std::string hit = register_title(type, Space::holding_register, site.address);
    return Finding{
        .code = slip_code,
        .severity = Severity::error,
        .title =
            fmt::format("gets its control word one register too {}", shift > 0 ? "high" : "low"),
        .explanation = fmt::format(
            "The client writes 0x{:04X}, a usual control word, to address {}, which is {}. No such "
            "word reaches {}. Its addresses are probably all off by one, and the drive takes the "
            "commands for another value.",
            site.first_word, site.address, hit,
            register_title(type, Space::holding_register, control)),
        .advice = counting_advice(Space::holding_register, control),
        .evidence = {{site.first_command,
                      fmt::format("0x{:04X} goes to {}", site.first_word, hit)}},
        .count = site.commands,
        .inferred = true};
  }
  return std::nullopt;
}

}  // namespace fieldlens::modbus
