#include "fieldlens/model/bus/profinet/alarm_channel.hpp"

namespace fieldlens::model::profinet {
namespace {

/// 0xFFFE and 0xFFFF come once; then the numbers run from 0 to 0x7FFF and round again.
constexpr std::uint16_t next_number(std::uint16_t number) {
  return number == 0xFFFE ? 0xFFFF : static_cast<std::uint16_t>((number + 1) & 0x7FFF);
}

}  // namespace

void AlarmChannel::transmit(pn::RtaType type, ByteView content, Port& port) const {
  constexpr unsigned priority = 5;
  constexpr unsigned version_1 = 0x10;
  constexpr unsigned window_of_1 = 0x01;
  constexpr unsigned wants_receipt = 0x10;
  Writer out;
  out.be16(peer_reference_).be16(relation_.reference).u8(version_1 | static_cast<unsigned>(type));
  out.u8(type == pn::RtaType::data ? window_of_1 | wants_receipt : window_of_1);
  out.be16(sent_).be16(received_).be16(content.size()).bytes(content);
  send_realtime(port, path_, pn::frame_id::alarm_low, out.view(), priority);
}

void AlarmChannel::send(Bytes block, Duration now, Port& port) {
  sent_ = next_number(sent_);
  unconfirmed_ = std::move(block);
  repeats_ = 0;
  due_ = now + relation_.timeout;
  transmit(pn::RtaType::data, unconfirmed_, port);
}

void AlarmChannel::abort(std::uint32_t cause, Port& port) const {
  transmit(pn::RtaType::error, Writer().be32(status_of(Failed::connection, cause).value).view(),
           port);
}

std::optional<pn::RtaMessage> AlarmChannel::receive(const RealtimeFrame& frame, Port& port) {
  if (pn::classify_frame(frame.id).kind != pn::FrameKind::alarm ||
      Reader(frame.content).be16() != relation_.reference) {
    return std::nullopt;
  }
  Reader in(frame.content);
  pn::RtaMessage message = pn::read_rta(in);
  if (message.abort) {
    return message;
  }
  if (!in.ok() || frame.id != pn::frame_id::alarm_low) {
    return std::nullopt;
  }
  due_ = message.confirmed == sent_ ? never : due_;
  const bool is_new = message.sequence == next_number(received_);
  if (message.type != pn::RtaType::data || (!is_new && message.sequence != received_)) {
    return std::nullopt;
  }
  received_ = message.sequence;
  transmit(pn::RtaType::acknowledgement, {}, port);
  return is_new ? std::optional(std::move(message)) : std::nullopt;
}

bool AlarmChannel::repeat_if_due(Duration now, Port& port) {
  if (now < due_) {
    return true;
  }
  if (repeats_++ >= relation_.retries) {
    return false;
  }
  due_ = now + relation_.timeout;
  transmit(pn::RtaType::data, unconfirmed_, port);
  return true;
}

Bytes alarm_notification(const pn::AlarmNotification& alarm) {
  Writer content;
  write_subslot(content.be16(static_cast<std::uint16_t>(alarm.type)), alarm.address);
  content.be32(alarm.module_ident).be32(alarm.submodule_ident).be16(alarm.specifier);
  content.be16(pn::structure::channel_diagnosis);
  for (const pn::Diagnosis& diagnosis : alarm.diagnoses) {
    write_channel_diagnosis(content, diagnosis);
  }
  Writer out;
  write_block(out, pn::BlockType::alarm_low, content.view());
  return out.take();
}

Bytes alarm_acknowledgement(const pn::AlarmNotification& alarm) {
  Writer content;
  write_subslot(content.be16(static_cast<std::uint16_t>(alarm.type)), alarm.address);
  Writer out;
  write_block(out, pn::BlockType::alarm_acknowledge_low,
              content.be16(alarm.specifier).be32(0).view());
  return out.take();
}

void write_channel_diagnosis(Writer& out, const pn::Diagnosis& diagnosis) {
  constexpr std::uint16_t appears = 0x0800;
  constexpr std::uint16_t disappears = 0x1000;
  out.be16(diagnosis.channel).be16(diagnosis.appears ? appears : disappears);
  out.be16(diagnosis.error_type);
}

}  // namespace fieldlens::model::profinet
