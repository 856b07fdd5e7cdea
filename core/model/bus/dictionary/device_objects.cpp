#include "fieldlens/model/bus/dictionary/device_objects.hpp"

#include <bit>

#include "fieldlens/catalog/parameter_book.hpp"
#include "fieldlens/wire/writer.hpp"

namespace fieldlens::model::objects {
namespace {

/// By `Refusal`.
constexpr auto refusal_aborts =
    std::to_array<AbortCode>({aborts::no_such_object, aborts::no_such_subindex, aborts::read_only,
                              aborts::write_only, aborts::wrong_length, aborts::too_low,
                              aborts::too_high, aborts::wrong_state, aborts::wrong_state});

std::size_t size_of(const Value& value) {
  return value.bits > 0 ? (value.bits + 7) / 8 : value.text.size();
}

}  // namespace

std::uint16_t EntryFacts::data_type() const {
  constexpr std::uint16_t real32 = 0x08;
  constexpr std::uint16_t visible_string = 0x09;
  /// By signedness, and by size: 8, 16, 32 and 64 bits.
  constexpr std::array<std::array<std::uint16_t, 4>, 2> integers{
      {{0x05, 0x06, 0x07, 0x1B}, {0x02, 0x03, 0x04, 0x15}}};
  if (is_text || type == NumberType::floating_point) {
    return is_text ? visible_string : real32;
  }
  const auto size = static_cast<std::size_t>(std::bit_width((std::clamp(bits, 8U, 64U) - 1) / 8));
  return integers[type == NumberType::signed_integer ? 1 : 0][size];
}

DeviceObjects::DeviceObjects(Device& device) : device_(&device) {
  for (const catalog::Parameter& parameter : device.description().parameters) {
    list(parameter);
  }
}

void DeviceObjects::list(const catalog::Parameter& parameter) {
  const auto* own = std::get_if<catalog::OwnNumber>(&parameter.address);
  if (own == nullptr) {
    if (parameter.value.quantity.axis < device_->setup().axes) {
      list(std::get<ParameterKey>(parameter.address));
    }
    return;
  }
  catalog::Place place{own->number, 0, std::nullopt};
  if (parameter.elements > 0 || parameter.sets > 0) {
    place.selector = std::max(parameter.elements, 1U) * std::max(parameter.sets, 1U) - 1;
  }
  for (; place.axis < device_->setup().axes; ++place.axis) {
    for (const catalog::AddressingRule& rule : device_->description().addressing) {
      if (const std::optional<ParameterKey> key = catalog::key_of(rule, place)) {
        list(*key);
      }
    }
  }
}

void DeviceObjects::list(const ParameterKey& key) {
  const auto index = static_cast<std::uint16_t>(key.index);
  if (key.space == ParameterKey::Space::object && !dictionary::is_communication(index)) {
    std::uint8_t& highest = indexes_[index];
    highest = std::max(highest, static_cast<std::uint8_t>(std::min(key.subindex, 0xFFU)));
  }
}

AbortCode DeviceObjects::abort_for(Refusal refusal, ObjectAddress object) const {
  if (refusal == Refusal::no_such_parameter && indexes_.contains(object.index)) {
    return aborts::no_such_subindex;
  }
  return refusal_aborts[static_cast<std::size_t>(refusal)];
}

Reading DeviceObjects::read(ObjectAddress object) const {
  const std::variant<Value, Refusal> result = device_->read(key_of(object));
  if (const Value* value = std::get_if<Value>(&result)) {
    return {value->bits > 0 ? little_endian(value->raw, size_of(*value))
                            : Writer().text(value->text).take()};
  }
  const AbortCode code = abort_for(std::get<Refusal>(result), object);
  if (code == aborts::no_such_subindex && object.subindex == 0) {
    return {{indexes_.at(object.index)}};
  }
  return {.abort_code = code};
}

AbortCode DeviceObjects::write(ObjectAddress object, ByteView data) {
  const std::optional<EntryFacts> facts = describe(object);
  if (facts && !facts->is_writable) {
    return aborts::read_only;
  }
  const bool is_text = facts && facts->is_text;
  if (facts && !is_text && 8 * data.size() != facts->bits) {
    return 8 * data.size() > facts->bits ? aborts::too_long : aborts::too_short;
  }
  const Value value = is_text ? Value{.text = std::string(as_text(data))}
                              : Value{.raw = load(data, ByteOrder::little),
                                      .bits = static_cast<std::uint32_t>(8 * data.size())};
  const std::optional<Refusal> refusal = device_->write(key_of(object), value);
  return refusal ? abort_for(*refusal, object) : 0;
}

std::optional<EntryFacts> DeviceObjects::describe(ObjectAddress object) const {
  const Reading reading = read(object);
  if (reading.abort_code != 0) {
    return std::nullopt;
  }
  EntryFacts facts{.bits = static_cast<std::uint32_t>(8 * reading.data.size())};
  const catalog::Setup defaults;
  const catalog::ParameterBook book(device_->description(), defaults);
  const std::optional<catalog::ParameterBook::Entry> entry = book.find(key_of(object));
  if (!entry || entry->parameter == nullptr) {
    facts.name = "Highest subindex";
    return facts;
  }
  const catalog::Parameter& parameter = *entry->parameter;
  facts.name = parameter.value.name;
  facts.type = parameter.value.quantity.type;
  facts.is_text = parameter.value.form != catalog::Value::Form::number;
  facts.is_writable = parameter.access != catalog::Parameter::Access::read_only;
  facts.is_mappable =
      !facts.is_text && parameter.changeable == catalog::Parameter::Changeable::always;
  return facts;
}

std::string device_name(const Device& device) {
  const std::string name = device.identity().name.value_or("");
  const std::string vendor = device.description().vendor + " ";
  return name.starts_with(vendor) ? name.substr(vendor.size()) : name;
}

Bytes little_endian(std::uint64_t value, std::size_t size) {
  return Writer().number(value, size, ByteOrder::little).take();
}

}  // namespace fieldlens::model::objects
