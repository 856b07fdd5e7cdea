#include "fieldlens/model/bus/pi/records.hpp"

#include "fieldlens/model/bus/pi/base_mode.hpp"
#include "fieldlens/model/bus/pi/pkw.hpp"
#include "fieldlens/profile/profidrive/base_mode.hpp"
#include "fieldlens/profile/profidrive/telegram.hpp"

namespace fieldlens::model::pi {
namespace {

RecordError record_error(Refusal refusal) {
  using E = RecordError;
  // By `Refusal`.
  constexpr std::array<RecordError, 9> errors{
      E::invalid_index, E::invalid_index, E::access_denied,  E::access_denied, E::wrong_length,
      E::out_of_range,  E::out_of_range,  E::state_conflict, E::state_conflict};
  return errors[static_cast<std::size_t>(refusal)];
}

ParameterKey record_key(std::uint16_t slot, std::uint16_t index) {
  return {ParameterKey::Space::record, index, 0, slot};
}

}  // namespace

RecordStyle record_style(const Device& device) {
  const catalog::DeviceDescription& description = device.description();
  for (const catalog::AddressingRule& rule : description.addressing) {
    if (rule.space == ParameterKey::Space::record) {
      return RecordStyle::direct;
    }
  }
  return description.pkw_records.empty() ? RecordStyle::base_mode : RecordStyle::pkw;
}

bool ParameterRecords::takes_requests(std::uint16_t index) const {
  const Device& device = table_->device();
  return record_style(device) == RecordStyle::base_mode
             ? profidrive::is_parameter_record(index)
             : device.type().pkw_record(index).has_value();
}

std::optional<Bytes> ParameterRecords::respond(std::uint16_t index, ByteView request) {
  const std::optional<std::uint32_t> axis = table_->device().type().pkw_record(index);
  if (!axis) {
    return respond_in_base_mode(request, *table_);
  }
  if (request.size() != profidrive::pkw_size) {
    return std::nullopt;
  }
  return bytes_of(answer_order(pkw_in(request, Direction::output), *axis, *table_));
}

RecordError ParameterRecords::write(std::uint16_t slot, std::uint16_t index, ByteView data,
                                    Duration ready_at) {
  if (takes_requests(index)) {
    responses_.erase(index);
    std::optional<Bytes> response = respond(index, data);
    if (!response) {
      return RecordError::wrong_length;
    }
    responses_[index] = {std::move(*response), ready_at};
    return RecordError::none;
  }
  const ParameterKey key = record_key(slot, index);
  const std::optional<Refusal> refusal =
      data.empty() ? Refusal::wrong_size : table_->write(key, value_from(data, *table_, key));
  return refusal ? record_error(*refusal) : RecordError::none;
}

RecordResult ParameterRecords::read(std::uint16_t slot, std::uint16_t index, Duration now) {
  if (takes_requests(index)) {
    const auto response = responses_.find(index);
    if (response == responses_.end() || now < response->second.ready_at) {
      return {RecordError::state_conflict};
    }
    return {.data = std::move(responses_.extract(response).mapped().data)};
  }
  const std::variant<Value, Refusal> result = table_->read(record_key(slot, index));
  if (const Refusal* refusal = std::get_if<Refusal>(&result)) {
    return {record_error(*refusal)};
  }
  return {.data = bytes_of(std::get<Value>(result))};
}

}  // namespace fieldlens::model::pi
