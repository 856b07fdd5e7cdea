#include "fieldlens/model/bus/pi/parameter_table.hpp"

#include "fieldlens/wire/writer.hpp"

namespace fieldlens::model::pi {

std::variant<Value, Refusal> ParameterTable::read(const ParameterKey& key) const {
  std::variant<Value, Refusal> result = device_->read(key);
  const auto provided = provided_.find(key.index);
  if (key.space == ParameterKey::Space::pnu && provided != provided_.end() &&
      std::holds_alternative<Value>(result)) {
    return provided->second;
  }
  return result;
}

std::optional<Refusal> ParameterTable::write(const ParameterKey& key, const Value& value) {
  const std::optional<Refusal> refusal = device_->write(key, value);
  if (!refusal && key.space == ParameterKey::Space::pnu) {
    provided_.erase(key.index);
  }
  has_changed_ = has_changed_ || !refusal;
  return refusal;
}

std::uint16_t error_number(Refusal refusal) {
  // By `Refusal`.
  constexpr std::array<std::uint16_t, 9> numbers{0x00, 0x03, 0x01, 0x12, 0x05,
                                                 0x02, 0x02, 0x11, 0x11};
  return numbers[static_cast<std::size_t>(refusal)];
}

Bytes bytes_of(const Value& value) {
  return Writer().text(value.text).number(value.raw, (value.bits + 7) / 8, ByteOrder::big).take();
}

Value value_from(ByteView bytes, const ParameterTable& table, const ParameterKey& key) {
  const std::variant<Value, Refusal> present = table.read(key);
  if (const Value* value = std::get_if<Value>(&present); value != nullptr && value->bits == 0) {
    return {.text = std::string(as_text(bytes))};
  }
  return {load(bytes, ByteOrder::big), static_cast<std::uint32_t>(8 * bytes.size())};
}

}  // namespace fieldlens::model::pi
