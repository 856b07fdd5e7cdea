#include "fieldlens/model/bus/modbus/register_map.hpp"

#include "fieldlens/catalog/addressing.hpp"

namespace fieldlens::model::modbus {
namespace {

std::vector<ParameterKey> listed_registers(const catalog::DeviceDescription& description) {
  std::vector<ParameterKey> keys;
  for (const catalog::Parameter& parameter : description.parameters) {
    const auto* own = std::get_if<catalog::OwnNumber>(&parameter.address);
    if (own == nullptr) {
      keys.push_back(std::get<ParameterKey>(parameter.address));
      continue;
    }
    for (const catalog::AddressingRule& rule : description.addressing) {
      if (const std::optional<ParameterKey> key = catalog::key_of(rule, {own->number})) {
        keys.push_back(*key);
      }
    }
  }
  std::erase_if(keys, [](const ParameterKey& key) {
    return key.space != Space::holding_register && key.space != Space::input_register;
  });
  return keys;
}

std::shared_ptr<const Layout> layout_of(const Device& device, const Range& range,
                                        Direction direction) {
  return plan_access(device.type(), range, direction).layout;
}

bool has_role(std::span<const Signal> signals, Role role) {
  return std::any_of(signals.begin(), signals.end(),
                     [&](const Signal& signal) { return signal.quantity.role == role; });
}

/// Takes in the neighbours that have a role, or hold several signals.
RegisterMap::Block block_around(const Device& device, Range range, Direction direction) {
  const auto belongs = [&](int address) {
    const Range one{range.space, static_cast<std::uint16_t>(address), 1};
    const auto definition = device.type().parameter({one.space, one.first});
    const bool has_parts =
        definition && !definition->parts[static_cast<std::size_t>(direction)].empty();
    return address == one.first && (has_parts || layout_of(device, one, direction));
  };
  constexpr std::uint16_t longest_block = 32;
  for (; range.count < longest_block && belongs(range.first - 1); ++range.count) {
    --range.first;
  }
  while (range.count < longest_block && belongs(range.first + range.count)) {
    ++range.count;
  }
  return {range, layout_of(device, range, direction)};
}

}  // namespace

bool offers(const Device& device, Function function) {
  const std::vector<std::uint32_t>& listed = device.description().services.modbus_functions;
  return listed.empty() || std::find(listed.begin(), listed.end(),
                                     static_cast<std::uint32_t>(function)) != listed.end();
}

RegisterMap::RegisterMap(const Device& device) {
  for (const ParameterKey& key : listed_registers(device.description())) {
    const ParameterDefinition definition =
        device.type().parameter(key).value_or(ParameterDefinition{});
    const auto carries = [&](Direction direction, Role role) {
      return has_role(definition.signals_at(direction, 0, 16, ByteOrder::big), role);
    };
    const Range one{key.space, static_cast<std::uint16_t>(key.index), 1};
    if (!outputs && carries(Direction::output, Role::control_word)) {
      outputs = block_around(device, one, Direction::output);
    }
    if (!inputs && carries(Direction::input, Role::status_word)) {
      inputs = block_around(device, one, Direction::input);
    }
    if (!speed && carries(Direction::input, Role::speed_actual)) {
      speed = one;
    }
    if (const auto step = fieldlens::modbus::timeout_in(definition, 1); step > Duration::zero()) {
      timeout = {key, step.value_or(Duration{})};
    }
  }
  if (inputs && has_role(inputs->layout->signals, Role::speed_actual)) {
    speed.reset();
  }
}

}  // namespace fieldlens::model::modbus
