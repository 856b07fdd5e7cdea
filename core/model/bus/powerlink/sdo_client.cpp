#include "fieldlens/model/bus/powerlink/sdo_client.hpp"

namespace fieldlens::model::powerlink {

Bytes SdoClient::next_frame(Duration now) {
  if (deadline_ || is_idle()) {
    return {};
  }
  Bytes command;
  if (connection_ == Connection::valid && !errands_.empty()) {
    command = next_command();
    sent_number_ = following(sent_number_);
  }
  if (connection_ != Connection::valid || !command.empty()) {
    deadline_ = now + 4 * objects::sdo_timeout;
  }
  owes_acknowledgement_ = false;
  Writer out;
  add_sequence(out,
               {received_number_, connection_, sent_number_,
                connection_ == Connection::none ? Connection::initialising : Connection::valid});
  return out.bytes(command).take();
}

Bytes SdoClient::next_command() {
  using Code = codec::SdoCommand::Code;
  // Each takes at most 16 bytes of the asynchronous MTU.
  constexpr std::size_t most_writes = 16;
  std::vector<objects::Errand> batch{errands_.take()};
  while (batch.size() < most_writes && batch.back().operation == Operation::write &&
         !errands_.empty() && errands_.front().operation == Operation::write) {
    batch.push_back(errands_.take());
  }
  std::vector<codec::SdoItem> items;
  items.reserve(batch.size());
  for (const objects::Errand& errand : batch) {
    items.push_back({errand.object, errand.data});
  }
  const objects::Errand& first = batch.front();
  const Code single = first.operation == Operation::read ? Code::read : Code::write;
  const Bytes payload =
      batch.size() > 1
          ? chained_items(items)
          : Writer().le16(first.object.index).le16(first.object.subindex).bytes(first.data).take();
  return sdo_command({.transaction = ++transaction_,
                      .code = batch.size() > 1 ? Code::write_multiple : single,
                      .payload = payload});
}

void SdoClient::take(ByteView frame) {
  Reader in(frame);
  const codec::SdoSequence sequence = codec::read_sdo_sequence(in);
  if (!in.ok() || !deadline_) {
    return;
  }
  if (connection_ != Connection::valid) {
    connection_ = std::min(sequence.sent, Connection::valid);
  } else if (codec::holds_sdo_command(in.rest()) &&
             codec::read_sdo_command(in).transaction == transaction_) {
    owes_acknowledgement_ = true;
  } else {
    return;
  }
  received_number_ = sequence.sent_number;
  deadline_.reset();
}

bool SdoClient::gives_up(Duration now) {
  const bool is_overdue = deadline_ && now >= *deadline_;
  if (is_overdue) {
    *this = {};
  }
  return is_overdue;
}

}  // namespace fieldlens::model::powerlink
