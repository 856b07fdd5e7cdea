#include "fieldlens/model/bus/powerlink/sdo_server.hpp"

#include <utility>

namespace fieldlens::model::powerlink {
namespace {

using CommandCode = codec::SdoCommand::Code;
using Segmentation = codec::SdoCommand::Segmentation;

constexpr AbortCode bad_sequence = 0x0504'0003;
/// What the headers of ASnd, sequence and command leave.
constexpr std::size_t longest_answer = asynchronous_mtu - 16;
constexpr std::size_t longest_request = 4096;

Bytes response_to(const codec::SdoCommand& request, ByteView payload,
                  std::optional<AbortCode> abort_code = {}) {
  return sdo_command({.transaction = request.transaction,
                      .response = true,
                      .abort_code = abort_code,
                      .code = request.code,
                      .payload = payload});
}

}  // namespace

Bytes SdoServer::answer(ByteView request) {
  Reader in(request);
  const codec::SdoSequence sequence = codec::read_sdo_sequence(in);
  if (!in.ok()) {
    return {};
  }
  if (sequence.sent == Connection::none) {
    connection_ = Connection::none;
    return {};
  }
  if (sequence.sent == Connection::initialising) {
    connection_ = Connection::initialising;
    received_number_ = sequence.sent_number;
    sent_number_ = sequence.received_number;
    last_command_.clear();
    segments_.reset();
    return frame({}, connection_);
  }
  if (connection_ == Connection::valid) {
    return take_valid(sequence, in.rest());
  }
  const bool opens = is_open() && sequence.received == Connection::initialising;
  connection_ = opens ? Connection::valid : Connection::none;
  received_number_ = sequence.sent_number;
  return frame({}, connection_);
}

Bytes SdoServer::take_valid(const codec::SdoSequence& sequence, ByteView rest) {
  const bool wants_acknowledgement = sequence.sent == Connection::valid_with_request;
  const bool has_command = codec::holds_sdo_command(rest);
  if (sequence.sent_number == following(received_number_)) {
    received_number_ = sequence.sent_number;
    Bytes command = has_command ? take_command(rest) : Bytes();
    if (command.empty()) {
      return frame();
    }
    sent_number_ = following(sent_number_);
    last_command_ = std::move(command);
    return frame(last_command_);
  }
  if (sequence.sent_number != received_number_) {
    return frame({}, Connection::valid_with_request);
  }
  const bool asks_again =
      has_command || wants_acknowledgement || sequence.received == Connection::valid_with_request;
  if (!asks_again) {
    return {};
  }
  return sequence.received_number == sent_number_ ? frame() : frame(last_command_);
}

Bytes SdoServer::frame(ByteView command, Connection received) const {
  Writer out;
  add_sequence(out, {received_number_, received, sent_number_, connection_});
  return out.bytes(command).take();
}

Bytes SdoServer::take_command(ByteView bytes) {
  Reader in(bytes);
  codec::SdoCommand command = codec::read_sdo_command(in);
  if (!in.ok()) {
    return response_to(command, {}, objects::aborts::wrong_length);
  }
  if (command.response || command.abort_code) {
    segments_.reset();
    return {};
  }
  if (command.segmentation == Segmentation::expedited) {
    return execute(command);
  }
  if (command.segmentation == Segmentation::first) {
    segments_.emplace();
  }
  if (!segments_ || segments_->size() + command.payload.size() > longest_request) {
    const bool was_under_way = std::exchange(segments_, std::nullopt).has_value();
    return response_to(command, {}, was_under_way ? objects::aborts::out_of_memory : bad_sequence);
  }
  append(*segments_, command.payload);
  if (command.segmentation != Segmentation::last) {
    return {};
  }
  const Bytes whole = std::move(*segments_);
  segments_.reset();
  command.payload = whole;
  return execute(command);
}

Bytes SdoServer::execute(codec::SdoCommand command) {
  const bool reads =
      command.code == CommandCode::read || command.code == CommandCode::read_multiple;
  if (!reads && command.code != CommandCode::write && command.code != CommandCode::write_multiple) {
    return response_to(command, {}, objects::aborts::unknown_command);
  }
  Reader in(command.payload);
  const std::vector<codec::SdoItem> items = codec::read_sdo_items(in, command);
  if (!in.ok() || items.empty()) {
    return response_to(command, {}, objects::aborts::wrong_length);
  }
  if (ignores_(items.front().object)) {
    return {};
  }
  return reads ? read(command, items) : write(command, items);
}

Bytes SdoServer::read(const codec::SdoCommand& command, std::vector<codec::SdoItem> items) const {
  std::vector<objects::Reading> readings;
  readings.reserve(items.size());
  for (codec::SdoItem& item : items) {
    const objects::Reading& reading = readings.emplace_back(objects_->read(item.object));
    item.data = reading.data;
    item.abort_code = reading.abort_code != 0 ? std::optional(reading.abort_code) : std::nullopt;
  }
  if (command.code == CommandCode::read) {
    return response_to(command, items.front().data, items.front().abort_code);
  }
  const Bytes payload = chained_items(items);
  return payload.size() <= longest_answer
             ? response_to(command, payload)
             : response_to(command, {}, objects::aborts::out_of_memory);
}

Bytes SdoServer::write(const codec::SdoCommand& command, const std::vector<codec::SdoItem>& items) {
  constexpr std::uint8_t aborted_flag = 0x80;
  constexpr std::size_t failure_size = 8;
  Writer failures;
  std::optional<AbortCode> last_code;
  for (const codec::SdoItem& item : items) {
    const AbortCode code = objects_->write(item.object, item.data);
    if (code != 0 && failures.size() + failure_size <= longest_answer) {
      failures.le16(item.object.index).u8(item.object.subindex).u8(aborted_flag).le32(code);
      last_code = code;
    }
  }
  return response_to(command, command.code == CommandCode::write ? ByteView() : failures.view(),
                     last_code);
}

}  // namespace fieldlens::model::powerlink
