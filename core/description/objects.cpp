#include "fieldlens/description/objects.hpp"

#include <fmt/core.h>

#include <cmath>

#include "fieldlens/description/spelling.hpp"

namespace fieldlens::description {
namespace {

using catalog::Parameter;
using catalog::Telegram;
using catalog::Value;
using dictionary::Dialect;
namespace object = dictionary::object;

struct DataType {
  /// 0 if CiA 301 has none.
  std::uint32_t index;
  std::string_view name;
  std::uint32_t bits;
  NumberType number = NumberType::unsigned_integer;
  Value::Form form = Value::Form::number;
};

constexpr NumberType with_sign = NumberType::signed_integer;
constexpr auto data_types = std::to_array<DataType>({
    {0x01, "BOOL", 1},
    {0x02, "SINT", 8, with_sign},
    {0x03, "INT", 16, with_sign},
    {0x04, "DINT", 32, with_sign},
    {0x05, "USINT", 8},
    {0x06, "UINT", 16},
    {0x07, "UDINT", 32},
    {0x08, "REAL", 32, NumberType::floating_point},
    {0x09, "STRING", 0, {}, Value::Form::text},
    {0x0A, "OCTET_STRING", 0, {}, Value::Form::bytes},
    {0x0B, "WSTRING", 0, {}, Value::Form::bytes},
    {0x0F, "BITSTRING", 0, {}, Value::Form::bytes},
    {0x10, "INT24", 24, with_sign},
    {0x11, "LREAL", 64, NumberType::floating_point},
    {0x12, "INT40", 40, with_sign},
    {0x13, "INT48", 48, with_sign},
    {0x14, "INT56", 56, with_sign},
    {0x15, "LINT", 64, with_sign},
    {0x16, "UINT24", 24},
    {0x18, "UINT40", 40},
    {0x19, "UINT48", 48},
    {0x1A, "UINT56", 56},
    {0x1B, "ULINT", 64},
    {0, "BIT", 1},
    {0, "BYTE", 8},
    {0, "WORD", 16},
    {0, "DWORD", 32},
    {0, "LWORD", 64},
    {0, "INT8", 8, with_sign},
    {0, "INT16", 16, with_sign},
    {0, "INT32", 32, with_sign},
    {0, "INT64", 64, with_sign},
    {0, "FLOAT", 32, NumberType::floating_point},
});

void apply(const DataType& type, Value& value) {
  value.bits = type.bits;
  value.form = type.form;
  value.quantity.type = type.number;
}

Parameter::Access access_in(std::string_view text) {
  if (same_word(text, "ro") || same_word(text, "const") || same_word(text, "read")) {
    return Parameter::Access::read_only;
  }
  return same_word(text, "wo") || same_word(text, "write") ? Parameter::Access::write_only
                                                           : Parameter::Access::read_write;
}

/// Files give a negative limit either way: -1 or 0xFFFF.
std::optional<double> with_its_sign(std::optional<double> number, const Value& value) {
  const double range = std::ldexp(1, static_cast<int>(value.bits));
  const bool wraps = number && value.quantity.type == with_sign && *number >= range / 2;
  return wraps ? *number - range : number;
}

std::optional<double> default_of(const ObjectEntry& entry) {
  const Value& value = entry.value;
  const bool is_integer = value.form == Value::Form::number &&
                          value.quantity.type != NumberType::floating_point && entry.preset;
  return is_integer ? std::optional(Quantity{.type = value.quantity.type}.value_of(
                          entry.preset.value_or(0), value.bits))
                    : std::nullopt;
}

std::string full_name(std::string_view parent, const std::string& own) {
  if (own.starts_with(parent)) {
    return own;
  }
  return own.empty() ? std::string(parent) : fmt::format("{}, {}", parent, own);
}

Direction direction_of_pdo(std::uint16_t mapping_index) {
  return mapping_index < object::tpdo_communication ? Direction::output : Direction::input;
}

}  // namespace

void set_data_type(Value& value, std::uint32_t index) {
  for (const DataType& type : data_types) {
    if (type.index == index && index != 0) {
      apply(type, value);
    }
  }
}

bool set_data_type(Value& value, std::string_view name) {
  for (const DataType& type : data_types) {
    if (same_word(type.name, name.substr(0, name.find('(')))) {
      apply(type, value);
      return true;
    }
  }
  return false;
}

std::optional<std::uint64_t> preset_in(std::string_view text, std::optional<std::uint32_t> node) {
  std::optional<std::uint64_t> sum;
  while (!text.empty()) {
    const std::string_view term = trimmed(take_until(text, '+'));
    const std::optional<std::uint64_t> value =
        same_word(term, "$NODEID") ? std::optional<std::uint64_t>(node) : integer_in(term);
    if (!value) {
      return std::nullopt;
    }
    sum = sum.value_or(0) + *value;
  }
  return sum;
}

void Objects::add(ObjectEntry entry, std::string_view parent) {
  if (!reading_->admit(1 + entry.meanings.size())) {
    return;
  }
  if (entry.preset) {
    presets_[entry.address] = *entry.preset;
  }
  entry.value.name = full_name(tidy(parent), entry.value.name);
  parameters_[entry.address] = {.address = dictionary::key_of(entry.address),
                                .value = entry.value,
                                .access = access_in(entry.access),
                                .minimum = with_its_sign(entry.minimum, entry.value),
                                .maximum = with_its_sign(entry.maximum, entry.value),
                                .default_value = default_of(entry),
                                .meanings = std::move(entry.meanings)};
}

std::optional<std::uint64_t> Objects::preset(ObjectAddress address) const {
  const auto found = presets_.find(address);
  return found != presets_.end() ? std::optional(found->second) : std::nullopt;
}

void Objects::preset_array(std::uint16_t index, const std::vector<std::uint32_t>& elements) {
  if (elements.size() > UINT8_MAX || !reading_->admit(elements.size() + 1)) {
    return;
  }
  for (std::size_t subindex = 0; subindex <= elements.size(); ++subindex) {
    const ObjectAddress address{index, static_cast<std::uint8_t>(subindex)};
    const auto value =
        subindex == 0 ? static_cast<std::uint32_t>(elements.size()) : elements[subindex - 1];
    presets_[address] = value;
    Parameter& parameter = parameters_[address];
    parameter.address = dictionary::key_of(address);
    parameter.default_value = value;
  }
}

std::optional<std::uint16_t> Objects::profile() const {
  const auto stated = static_cast<std::uint16_t>(preset({object::device_type, 0}).value_or(0));
  if (profile_ || stated != 0) {
    return profile_.value_or(stated);
  }
  const auto is_word = [&](std::uint16_t index) {
    const auto found = parameters_.find({index, 0});
    return found != parameters_.end() && found->second.value.bits == 16;
  };
  return is_word(0x6040) && is_word(0x6041) ? std::optional(dictionary::drive_profile)
                                            : std::nullopt;
}

dictionary::Mapping Objects::mapping(std::uint16_t index) const {
  dictionary::Mapping entries;
  const std::uint64_t count = std::min<std::uint64_t>(preset({index, 0}).value_or(0), UINT8_MAX);
  for (std::uint64_t subindex = 1; subindex <= count; ++subindex) {
    const std::optional<std::uint64_t> word = preset({index, static_cast<std::uint8_t>(subindex)});
    if (!word) {
      return {};
    }
    entries.push_back(dialect_ == Dialect::powerlink
                          ? dictionary::MappingEntry::from_powerlink(*word)
                          : dictionary::MappingEntry::from_word(static_cast<std::uint32_t>(*word)));
  }
  return entries;
}

/// A POWERLINK node may also listen to what other nodes send.
bool Objects::is_own_pdo(std::uint16_t mapping_index) const {
  const auto communication = static_cast<std::uint16_t>(mapping_index - object::pdo_count);
  return dialect_ != Dialect::powerlink || preset({communication, 1}).value_or(0) == 0;
}

/// Files name objects but give them no roles, and seldom units. The device profile does.
Value Objects::mapped_value(const dictionary::MappingEntry& entry) const {
  const auto listed = parameters_.find(entry.object);
  Value value = listed != parameters_.end() ? listed->second.value : Value{};
  const std::optional<dictionary::ObjectDefinition> standard =
      profile() ? dictionary::standard_object(entry.object, dialect_, profile()) : std::nullopt;
  if (standard && standard->bits == entry.bits &&
      (standard->quantity.role != Role::none || !standard->quantity.unit.empty() ||
       value.name.empty())) {
    value.name = standard->name;
    value.quantity = standard->quantity;
  }
  if (value.name.empty()) {
    value.name = to_string(entry.object);
  }
  value.bits = entry.bits;
  return value;
}

Telegram Objects::telegram(std::uint16_t index, const dictionary::Mapping& entries) const {
  const Direction direction = direction_of_pdo(index);
  const std::uint32_t number = index % object::pdo_count + 1U;
  const bool is_powerlink = dialect_ == Dialect::powerlink;
  Telegram pdo{
      .name = fmt::format("{}PDO {}", direction == Direction::output ? 'R' : 'T', number),
      .size_check = is_powerlink ? Telegram::SizeCheck::at_least : Telegram::SizeCheck::equal};
  if (const auto named = pdo_names_.find(index); named != pdo_names_.end()) {
    pdo.name = fmt::format("0x{:04X} {}", index, named->second);
  }
  catalog::TelegramSide& side = pdo.sides[static_cast<std::size_t>(direction)];
  side.number = is_powerlink ? 1 : number;
  side.size = dictionary::mapped_bytes(entries);
  std::map<std::pair<std::string, std::uint8_t>, int> uses;
  std::uint32_t next = 0;
  for (const dictionary::MappingEntry& entry : entries) {
    const std::uint32_t offset = entry.bit_offset ? *entry.bit_offset : next;
    next = offset + entry.bits;
    if (entry.is_padding() || entry.bits == 0) {
      continue;
    }
    Value value = mapped_value(entry);
    if (const int use = ++uses[{catalog::signal_name(value), value.quantity.axis}]; use > 1) {
      value.name += fmt::format(" {}", use);
      value.quantity.role = Role::none;
    }
    side.values.push_back({.value = std::move(value), .bit_offset = offset});
  }
  return pdo;
}

void Objects::describe(DeviceDescription& device) {
  const auto fill = [&](std::optional<std::uint32_t>& id, ObjectAddress address) {
    const std::optional<std::uint64_t> value = preset(address);
    if (id.value_or(0) == 0 && value) {
      id = static_cast<std::uint32_t>(*value);
    }
  };
  fill(device.device_type, {object::device_type, 0});
  fill(device.vendor_id, {object::identity, 1});
  fill(device.product_id, {object::identity, 2});
  fill(device.revision, {object::identity, 3});
  // A servo drive that speaks SoE has the profile number 402 too, but not its objects.
  if (profile() == dictionary::drive_profile && has({0x6041, 0})) {
    device.profiles.push_back({.id = "cia402"});
  }
  for (const auto& entry : presets_) {
    const std::uint16_t index = entry.first.index;
    if (entry.first.subindex != 0 || !dictionary::is_pdo_mapping(index) || !is_own_pdo(index)) {
      continue;
    }
    const dictionary::Mapping entries = mapping(index);
    if (dictionary::mapped_bits(entries) > 0 && reading_->admit(entries.size())) {
      device.telegrams.push_back(telegram(index, entries));
    }
  }
  for (auto& entry : parameters_) {
    device.parameters.push_back(std::move(entry.second));
  }
  parameters_.clear();
}

}  // namespace fieldlens::description
