#include "fieldlens/model/bus/ethercat/mailbox_server.hpp"

#include <utility>

namespace fieldlens::model::ethercat {
namespace {

namespace mailbox_errors {
constexpr std::uint16_t unsupported_protocol = 0x02;
constexpr std::uint16_t unsupported_service = 0x04;
constexpr std::uint16_t too_short = 0x06;
constexpr std::uint16_t invalid_size = 0x08;
}  // namespace mailbox_errors

constexpr std::size_t most_waiting_emergencies = 16;

}  // namespace

void MailboxServer::reset() {
  sdo_.reset();
  waiting_.clear();
  offered_.clear();
  last_read_.clear();
  received_counter_ = 0;
  for (const Channel channel : {Channel::mailbox_out, Channel::mailbox_in}) {
    controller_->set_locked(channel, true);
    controller_->set_locked(channel, false);
  }
}

void MailboxServer::run() {
  if (!offered_.empty() && !controller_->is_full(Channel::mailbox_in)) {
    last_read_ = std::exchange(offered_, {});
  }
  if (controller_->take_repeat_request() && !last_read_.empty()) {
    if (!offered_.empty()) {
      waiting_.push_front(std::exchange(offered_, {}));
    }
    waiting_.push_front(std::exchange(last_read_, {}));
  }
  // A request stays in the mailbox until there is room for its answer.
  if (const auto request =
          waiting_.empty() ? controller_->take(Channel::mailbox_out) : std::nullopt) {
    take(*request);
  }
  for (const objects::ErrorReport& error : objects_->take_errors()) {
    if (waiting_.size() < most_waiting_emergencies) {
      queue(codec::MailboxType::coe,
            coe_message(codec::CoeService::emergency).bytes(error.emergency()).view());
    }
  }
  if (offered_.empty() && !waiting_.empty()) {
    offered_ = std::move(waiting_.front());
    waiting_.pop_front();
    controller_->put(Channel::mailbox_in, offered_);
  }
}

void MailboxServer::take(ByteView buffer) {
  if (codec::mailbox_message_size(buffer).value_or(SIZE_MAX) > buffer.size()) {
    refuse(mailbox_errors::invalid_size);
    return;
  }
  Reader in(buffer);
  const codec::MailboxMessage message = codec::read_mailbox(in);
  // A master that missed the working counter writes the same message again.
  if (std::exchange(received_counter_, message.counter) == message.counter &&
      message.counter != 0) {
    return;
  }
  if (message.type != codec::MailboxType::coe) {
    refuse(mailbox_errors::unsupported_protocol);
  } else if (!in.ok()) {
    refuse(mailbox_errors::too_short);
  } else {
    take_coe(message);
  }
}

void MailboxServer::take_coe(const codec::MailboxMessage& message) {
  const std::size_t room =
      controller_->manager(Channel::mailbox_in).length - codec::mailbox_header_size;
  const auto service = static_cast<codec::CoeService>(Reader(message.content).le16() >> 12);
  const auto* request = std::get_if<codec::Sdo>(&message.coe);
  if (service == codec::CoeService::sdo_information) {
    for (const Bytes& part : answer_information(*objects_, message.content, room)) {
      queue(codec::MailboxType::coe, part);
    }
  } else if (service != codec::CoeService::sdo_request) {
    refuse(mailbox_errors::unsupported_service);
  } else if (request == nullptr) {
    queue(codec::MailboxType::coe, sdo_.abort({}, objects::aborts::unknown_command));
  } else if (!ignores_(request->object)) {
    queue(codec::MailboxType::coe, sdo_.answer(*request, message.content, room));
  }
}

void MailboxServer::queue(codec::MailboxType type, ByteView content) {
  if (!content.empty()) {
    sent_counter_ = next_counter(sent_counter_);
    waiting_.push_back(mailbox_message(type, sent_counter_, content));
  }
}

void MailboxServer::refuse(std::uint16_t error) {
  constexpr std::uint16_t mailbox_command = 1;
  queue(codec::MailboxType::error, Writer().le16(mailbox_command).le16(error).view());
}

}  // namespace fieldlens::model::ethercat
