#include "fieldlens/model/bus/pi/drive_client.hpp"

#include "fieldlens/model/bus/pi/base_mode.hpp"
#include "fieldlens/model/bus/pi/pkw.hpp"

namespace fieldlens::model::pi {

DriveClient::DriveClient(const Slave& slave, std::uint16_t parameter_record)
    : device_(&slave.device),
      program_(&slave.program),
      parameter_record_(parameter_record),
      channels_(usual_channels(slave.device)),
      shows_fault_(channels_.size()) {}

void DriveClient::start(std::deque<RecordCall> calls) {
  is_up_ = true;
  calls_ = std::move(calls);
  if (const auto selector = profile_selector(*device_, device_->profile().id)) {
    queue_calls({Operation::read, selector->first});
  }
}

void DriveClient::lose() {
  is_up_ = false;
  calls_.clear();
  pkw_.reset();
  busy_since_.reset();
  shows_fault_.assign(channels_.size(), false);
  program_->lose_inputs();
}

void DriveClient::take_request(Duration now) {
  if (!is_up_ || pkw_ || !calls_.empty() || channels_.empty()) {
    return;
  }
  if (const std::optional<ParameterRequest> request = program_->take_request()) {
    const std::optional<profidrive::Pkw> order = order_for(*request);
    if (order && channels_.front().has_pkw()) {
      pkw_ = {*order, request->key.container};
      busy_since_ = now;
    } else {
      queue_calls(*request);
    }
  }
}

void DriveClient::queue_calls(const ParameterRequest& request) {
  const ParameterKey& key = request.key;
  if (key.space == ParameterKey::Space::record) {
    calls_.push_back({request.operation, static_cast<std::uint16_t>(key.container),
                      static_cast<std::uint16_t>(key.index),
                      request.operation == Operation::write ? bytes_of(request.value) : Bytes()});
    return;
  }
  reference_ = static_cast<std::uint8_t>(reference_ % UINT8_MAX + 1);
  RecordCall write{Operation::write,
                   channels_.empty() ? std::uint16_t{1} : channels_.front().slot(),
                   parameter_record_, base_mode_request(request, reference_)};
  const std::optional<profidrive::Pkw> order = order_for(request);
  for (const auto& [index, axis] : device_->description().pkw_records) {
    if (order && axis == key.container) {
      write.index = static_cast<std::uint16_t>(index);
      write.data = bytes_of(*order);
    }
  }
  calls_.push_back(write);
  calls_.push_back({Operation::read, write.slot, write.index, {}, true});
}

Bytes DriveClient::outputs(std::size_t channel, Duration now) {
  take_request(now);
  if (pkw_ && is_overdue(now)) {
    pkw_.reset();
    busy_since_.reset();
  }
  const Channel& telegram = channels_[channel];
  Bytes data = pkw_ && pkw_->axis == telegram.axis() ? bytes_of(pkw_->order) : Bytes();
  data.resize(telegram.size(Direction::output));
  program_->fill_outputs(now, telegram.layout(Direction::output), data);
  return data;
}

void DriveClient::take_inputs(std::size_t channel, ByteView data) {
  const Channel& telegram = channels_[channel];
  if (pkw_ && pkw_->axis == telegram.axis()) {
    follow_pkw(data);
  }
  program_->take_inputs(telegram.layout(Direction::input), data);
  for (const Signal& signal : telegram.layout(Direction::input).signals) {
    if (is_up_ && !pkw_ && calls_.empty() && signal.quantity.role == Role::status_word) {
      const StatePattern* state =
          device_->profile().state_of(static_cast<std::uint32_t>(signal.raw(data).value_or(0)));
      const bool is_fault = state != nullptr && state->meaning == DriveState::fault;
      if (is_fault && !shows_fault_[channel]) {
        ask_fault_code(telegram.axis());
      }
      shows_fault_[channel] = is_fault;
    }
  }
}

void DriveClient::follow_pkw(ByteView inputs) {
  const profidrive::Pkw answer = pkw_in(inputs, Direction::input);
  if (profidrive::answers(answer, pkw_->order)) {
    pkw_->order = {};
  } else if (pkw_->order.label == 0 && answer.label == 0) {
    pkw_.reset();
    busy_since_.reset();
    lay_out();
  }
}

void DriveClient::ask_fault_code(std::uint8_t axis) {
  for (const catalog::Parameter& parameter : device_->description().parameters) {
    const auto* key = std::get_if<ParameterKey>(&parameter.address);
    if (key != nullptr && parameter.value.quantity.role == Role::error_code) {
      queue_calls({Operation::read, {key->space, key->index, key->subindex, axis}});
      return;
    }
  }
}

const RecordCall* DriveClient::call(Duration now) {
  take_request(now);
  if (calls_.empty()) {
    return nullptr;
  }
  busy_since_ = busy_since_.value_or(now);
  return &calls_.front();
}

void DriveClient::end_call(RecordError error, Duration now) {
  if (calls_.empty() || (calls_.front().fetches_response && error == RecordError::state_conflict &&
                         !is_overdue(now))) {
    return;
  }
  const bool wrote = calls_.front().operation == Operation::write;
  calls_.pop_front();
  busy_since_.reset();
  if (error != RecordError::none && !calls_.empty() && calls_.front().fetches_response) {
    calls_.pop_front();
  }
  if (wrote) {
    lay_out();
  }
}

bool DriveClient::is_overdue(Duration now) const {
  constexpr std::chrono::milliseconds patience{1200};
  return busy_since_ && now - *busy_since_ >= patience;
}

void DriveClient::lay_out() {
  for (Channel& channel : channels_) {
    channel.lay_out(*device_);
  }
}

}  // namespace fieldlens::model::pi
