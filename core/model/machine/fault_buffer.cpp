#include "fieldlens/model/machine/fault_buffer.hpp"

namespace fieldlens::model {
namespace {

constexpr std::uint32_t generic_error = 0x1000;

/// PNU 945 and 947 have eight places for each fault situation, the present one first.
std::uint32_t from_situations(const catalog::DeviceDescription& description,
                              const ParameterKey& key, const FaultLog& log) {
  constexpr std::uint32_t places = 8;
  const catalog::Parameter* second =
      find_parameter(description.parameters, ParameterKey{key.space, 945, 1});
  const bool counts_from_1 = second != nullptr && second->value.quantity.role == Role::error_code;
  if (key.subindex % places != (counts_from_1 ? 1 : 0)) {
    return 0;
  }
  const std::uint32_t situation = key.subindex / places;
  const std::uint32_t code =
      situation == 0 ? log.fault() : log.past_fault(situation - (log.fault() != 0 ? 0 : 1));
  const catalog::Parameter* parameter = find_parameter(description.parameters, key);
  const bool is_diagnosis = parameter != nullptr && parameter->codes == CodeTable::diagnosis;
  return is_diagnosis && code != 0 ? channel_error_type(code) : code;
}

std::optional<std::uint32_t> from_pnu(const catalog::DeviceDescription& description,
                                      const ParameterKey& key, const FaultLog& log) {
  if (key.index == 945 || key.index == 947) {
    return from_situations(description, key, log);
  }
  if (key.index == 944 || key.index == 952) {
    return log.fault_count();
  }
  if (key.index >= 953 && key.index <= 957) {
    return log.past_warning(key.index - 953);
  }
  return std::nullopt;
}

std::optional<std::uint32_t> from_own_number(const catalog::DeviceDescription& description,
                                             std::uint32_t number, const FaultLog& log) {
  if (description.numbering == catalog::Numbering::p_number && number == 701) {
    return log.past_fault(0);
  }
  // Emotron's trip logs. That the code is the first entry of each is a placeholder.
  for (const catalog::RepeatedBlock& block : description.blocks) {
    const std::uint32_t age = (number - block.first) / block.step;
    if (block.names.size() > age && block.names[age].starts_with("trip log") &&
        number == block.first + age * block.step) {
      return log.past_fault(age);
    }
  }
  return std::nullopt;
}

}  // namespace

std::optional<std::uint32_t> from_fault_buffer(const catalog::DeviceDescription& description,
                                               const catalog::ParameterAddress& address,
                                               const FaultLog& log) {
  if (const auto* own = std::get_if<catalog::OwnNumber>(&address)) {
    return from_own_number(description, own->number, log);
  }
  const auto& key = std::get<ParameterKey>(address);
  if (key.space == ParameterKey::Space::pnu) {
    return from_pnu(description, key, log);
  }
  const bool is_abb_object =
      key.space == ParameterKey::Space::object && description.vendor == "ABB";
  if (is_abb_object && (key.index == 0x200A || key.index == 0x200B)) {
    return key.index == 0x200A ? log.past_warning(key.subindex - 1)
                               : log.past_fault(key.subindex - 1);
  }
  return std::nullopt;
}

UsualCodes usual_codes(std::string_view profile) {
  // An overload, an overtemperature and a communication error.
  if (profile == "nord") {
    return {30, 11, 102};
  }
  if (profile.starts_with("emotron")) {
    return {1, 16, 8};
  }
  return {0x2310, 0x4310, 0x8100};
}

std::uint32_t code_on_bus(const catalog::DeviceDescription& description, std::uint32_t code) {
  // NORD's emergencies have CANopen's codes, whose texts name the inverter's own.
  const auto faults = description.codes.find(CodeTable::fault);
  const bool has_emergencies = description.bus == "ethercat" || description.bus == "canopen" ||
                               description.bus == "powerlink";
  if (description.numbering != catalog::Numbering::p_number || !has_emergencies || code == 0 ||
      code >= generic_error || faults == description.codes.end()) {
    return code;
  }
  const auto own = faults->second.find(code);
  for (const auto& [value, emergency] : faults->second) {
    if (own != faults->second.end() && value >= generic_error &&
        emergency.text.find(own->second.spelling) != std::string::npos) {
      return value;
    }
  }
  return generic_error;
}

std::uint32_t channel_error_type(std::uint32_t code) {
  struct Group {
    std::uint32_t first;
    std::uint32_t last;
    std::uint32_t type;
  };
  constexpr auto groups = std::to_array<Group>({
      {0x2310, 0x2312, 0x9007},
      {0x2330, 0x2333, 0x9006},
      {0x2000, 0x2FFF, 0x9004},
      {0x3100, 0x31FF, 0x9001},
      {0x3210, 0x3212, 0x9003},
      {0x4000, 0x4FFF, 0x9005},
      {0x5000, 0x6FFF, 0x9000},
      {0x7300, 0x73FF, 0x900A},
      {0x7500, 0x75FF, 0x9008},
      {0x8100, 0x81FF, 0x9008},
      {0x9000, 0x9000, 0x900F},
  });
  constexpr std::uint32_t other_fault = 0x9012;
  for (const Group& group : groups) {
    if (code >= group.first && code <= group.last) {
      return group.type;
    }
  }
  return other_fault;
}

}  // namespace fieldlens::model
