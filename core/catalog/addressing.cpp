#include "fieldlens/catalog/addressing.hpp"

namespace fieldlens::catalog {
namespace {

/// A place before its ranges are checked.
struct Reading {
  std::int64_t number = -1;
  std::int64_t axis = 0;
  /// What selects among the parameter's values.
  std::uint32_t subindex = 0;
};

constexpr std::uint32_t indices_in_slot = 255;

Reading read_offset(const AddressingRule& rule, const ParameterKey& key) {
  const std::int64_t distance = key.index - rule.base;
  switch (key.space) {
    case ParameterKey::Space::attribute:
      return key.container == rule.cip_class && key.subindex == rule.cip_attribute
                 ? Reading{distance}
                 : Reading{};
    case ParameterKey::Space::pnu:
      return {distance, rule.axes > 1 ? key.container : 0, key.subindex};
    default:
      break;
  }
  const std::uint32_t subindex = key.space == ParameterKey::Space::object ? key.subindex : 0;
  const std::int64_t axis = rule.axis_step > 0 ? (distance - rule.first) / rule.axis_step : 0;
  return {distance - axis * rule.axis_step, axis, subindex};
}

ParameterKey write_offset(const AddressingRule& rule, const Reading& reading) {
  const auto index =
      static_cast<std::uint32_t>(rule.base + reading.number + reading.axis * rule.axis_step);
  if (rule.space == ParameterKey::Space::attribute) {
    return {rule.space, index, rule.cip_attribute, rule.cip_class};
  }
  const bool by_container = rule.space == ParameterKey::Space::pnu;
  return {rule.space, index, reading.subindex,
          by_container ? static_cast<std::uint32_t>(reading.axis) : 0};
}

/// The number is split into two digits of a radix: the index, and the subindex.
template <std::uint32_t Radix>
Reading read_digits(const AddressingRule& rule, const ParameterKey& key) {
  const std::int64_t high = key.index - rule.base;
  return high >= 0 && key.subindex < Radix ? Reading{high * Radix + key.subindex} : Reading{};
}

template <std::uint32_t Radix>
ParameterKey write_digits(const AddressingRule& rule, const Reading& reading) {
  return {rule.space, static_cast<std::uint32_t>(rule.base + reading.number / Radix),
          static_cast<std::uint32_t>(reading.number % Radix)};
}

Reading read_slot_index(const AddressingRule& rule, const ParameterKey& key) {
  return key.index < indices_in_slot
             ? Reading{std::int64_t{key.container} * indices_in_slot + key.index - rule.base}
             : Reading{};
}

ParameterKey write_slot_index(const AddressingRule& rule, const Reading& reading) {
  const auto position = static_cast<std::uint32_t>(reading.number + rule.base);
  return {rule.space, position % indices_in_slot, 0, position / indices_in_slot};
}

Reading read_class_attribute(const AddressingRule& rule, const ParameterKey& key) {
  return {key.subindex, key.container - rule.base, key.index};
}

ParameterKey write_class_attribute(const AddressingRule& rule, const Reading& reading) {
  return {rule.space, reading.subindex, static_cast<std::uint32_t>(reading.number),
          static_cast<std::uint32_t>(rule.base + reading.axis)};
}

struct Arithmetic {
  Reading (*read)(const AddressingRule&, const ParameterKey&);
  ParameterKey (*write)(const AddressingRule&, const Reading&);
};

/// By `AddressingRule::Kind`.
constexpr auto arithmetics = std::to_array<Arithmetic>({
    {read_offset, write_offset},
    {read_digits<100>, write_digits<100>},
    {read_digits<256>, write_digits<256>},
    {read_slot_index, write_slot_index},
    {read_class_attribute, write_class_attribute},
});

bool in_reach(const AddressingRule& rule, const Reading& reading) {
  return reading.number >= rule.first && reading.number <= rule.last && reading.axis >= 0 &&
         reading.axis < rule.axes;
}

}  // namespace

std::optional<Place> locate(const AddressingRule& rule, const ParameterKey& key) {
  if (key.space != rule.space) {
    return std::nullopt;
  }
  const Reading reading = arithmetics[static_cast<std::size_t>(rule.kind)].read(rule, key);
  if (!in_reach(rule, reading)) {
    return std::nullopt;
  }
  Place place{static_cast<std::uint32_t>(reading.number), static_cast<std::uint8_t>(reading.axis),
              std::nullopt};
  if (reading.subindex >= rule.first_subindex) {
    place.selector = reading.subindex - rule.first_subindex;
  }
  return place;
}

std::optional<ParameterKey> key_of(const AddressingRule& rule, const Place& place) {
  const Reading reading{place.number, place.axis,
                        place.selector ? *place.selector + rule.first_subindex : 0};
  if (!in_reach(rule, reading)) {
    return std::nullopt;
  }
  return arithmetics[static_cast<std::size_t>(rule.kind)].write(rule, reading);
}

}  // namespace fieldlens::catalog
