#include "fieldlens/model/bus/pi/pkw.hpp"

#include "fieldlens/wire/writer.hpp"

namespace fieldlens::model::pi {
namespace {

using profidrive::Pkw;

enum class Task : std::uint8_t { undefined, read, write, describe, redescribe, count };

struct Order {
  Task task = Task::undefined;
  bool is_indexed = false;
  /// Of the value that is written.
  std::uint32_t bits = 0;
};

/// By label. 11 to 14 are the writes again, and leave the stored value alone.
constexpr std::array<Order, 16> orders{{
    {},
    {Task::read},
    {Task::write, false, 16},
    {Task::write, false, 32},
    {Task::describe},
    {Task::redescribe},
    {Task::read, true},
    {Task::write, true, 16},
    {Task::write, true, 32},
    {Task::count},
    {},
    {Task::write, true, 32},
    {Task::write, true, 16},
    {Task::write, false, 32},
    {Task::write, false, 16},
    {},
}};

/// Drives with P-numbers fill the high word of a negative value, confirm a write with 0 and have
/// an error of their own for an undefined order.
bool has_p_numbers(const ParameterTable& table) {
  return table.device().description().numbering == catalog::Numbering::p_number;
}

Pkw answered(Pkw order, unsigned label, std::uint64_t value) {
  order.label = static_cast<std::uint8_t>(label);
  order.value = static_cast<std::uint32_t>(value);
  return order;
}

Pkw refused(const Pkw& order, std::uint16_t error) {
  return answered(order, profidrive::pkw_answer::refused, error);
}

unsigned value_label(bool is_indexed, std::uint32_t bits) {
  return (is_indexed ? 4U : 1U) + (bits > 16 ? 1U : 0U);
}

Pkw answer_read(const Pkw& order, const ParameterKey& key, const ParameterTable& table) {
  const std::variant<Value, Refusal> result = table.read(key);
  const Value* value = std::get_if<Value>(&result);
  if (value == nullptr || value->bits == 0 || value->bits > 32) {
    return refused(
        order, error_number(value != nullptr ? Refusal::wrong_size : std::get<Refusal>(result)));
  }
  const bool is_filled = value->type == NumberType::signed_integer && has_p_numbers(table);
  return answered(
      order, value_label(orders[order.label].is_indexed, value->bits),
      is_filled ? static_cast<std::uint64_t>(sign_extend(value->raw, value->bits)) : value->raw);
}

Pkw answer_write(const Pkw& order, const ParameterKey& key, ParameterTable& table) {
  const Order& rule = orders[order.label];
  const std::uint32_t raw = rule.bits == 16 ? order.value & 0xFFFF : order.value;
  if (const std::optional<Refusal> refusal = table.write(key, {raw, rule.bits})) {
    return refused(order, error_number(*refusal));
  }
  return answered(order, value_label(rule.is_indexed, rule.bits), has_p_numbers(table) ? 0 : raw);
}

Pkw answer_count(const Pkw& order, ParameterKey key, const ParameterTable& table) {
  constexpr unsigned count_label = 6;
  unsigned count = 0;
  for (key.subindex = 0; key.subindex <= UINT8_MAX; ++key.subindex) {
    count += std::holds_alternative<Value>(table.read(key)) ? 1U : 0U;
  }
  return count > 0 ? answered(order, count_label, count)
                   : refused(order, error_number(Refusal::no_such_parameter));
}

}  // namespace

Pkw answer_order(const Pkw& order, std::uint32_t axis, ParameterTable& table) {
  constexpr std::uint16_t description_fixed = 0x07;
  constexpr std::uint16_t description_missing = 0x09;
  constexpr std::uint16_t other_error = 0x12;
  constexpr std::uint16_t invalid_order = 201;
  if (order.label == 0 || order.label >= orders.size()) {
    return {};
  }
  const ParameterKey key{ParameterKey::Space::pnu, order.pnu, order.subindex, axis};
  switch (orders[order.label].task) {
    case Task::read:
      return answer_read(order, key, table);
    case Task::write:
      return answer_write(order, key, table);
    case Task::count:
      return answer_count(order, key, table);
    case Task::describe:
      return refused(order, description_missing);
    case Task::redescribe:
      return refused(order, description_fixed);
    case Task::undefined:
      break;
  }
  return refused(order, has_p_numbers(table) ? invalid_order : other_error);
}

std::optional<Pkw> order_for(const ParameterRequest& request) {
  constexpr std::uint32_t highest_pnu = 0x7FF;
  const ParameterKey& key = request.key;
  const Value& value = request.value;
  if (key.space != ParameterKey::Space::pnu || key.index > highest_pnu ||
      key.subindex > UINT8_MAX || !value.text.empty() || value.bits > 32) {
    return std::nullopt;
  }
  const bool writes = request.operation == Operation::write;
  const unsigned read_label = key.subindex != 0 ? 6 : 1;
  const unsigned write_label = read_label + (value.bits > 16 ? 2 : 1);
  return Pkw{.label = static_cast<std::uint8_t>(writes ? write_label : read_label),
             .pnu = static_cast<std::uint16_t>(key.index),
             .subindex = static_cast<std::uint8_t>(key.subindex),
             .value = writes ? static_cast<std::uint32_t>(value.raw) : 0};
}

Bytes bytes_of(const Pkw& pkw) {
  const unsigned identifier = unsigned{pkw.label} << 12 | pkw.pnu;
  return Writer().be16(identifier).u8(pkw.subindex).u8(pkw.page).be32(pkw.value).take();
}

Pkw pkw_in(ByteView data, Direction direction) {
  Reader in(data);
  return profidrive::read_pkw(in, direction);
}

}  // namespace fieldlens::model::pi
