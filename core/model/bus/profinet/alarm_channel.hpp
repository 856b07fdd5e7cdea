#pragma once

#include "fieldlens/bus/profinet/codec/alarm.hpp"
#include "fieldlens/model/bus/profinet/blocks.hpp"

namespace fieldlens::model::profinet {

/// One end of the channel for alarms of low priority (RTA), which also carries an abort.
class AlarmChannel {
 public:
  /// `own` has this end's reference.
  AlarmChannel(const Path& path, const pn::AlarmRelation& own, std::uint16_t peer_reference)
      : path_(path), relation_(own), peer_reference_(peer_reference) {}

  /// Sends a block, and repeats it until the other end confirms it.
  void send(Bytes block, Duration now, Port& port);
  bool is_busy() const { return due_ != never; }
  void abort(std::uint32_t cause, Port& port) const;

  /// Returns an abort, or data that is new.
  std::optional<pn::RtaMessage> receive(const RealtimeFrame& frame, Port& port);

  /// Returns false once the repeats have run out.
  bool repeat_if_due(Duration now, Port& port);
  Duration due() const { return due_; }

 private:
  /// The number before that of the first frame.
  static constexpr std::uint16_t none_yet = 0xFFFE;

  void transmit(pn::RtaType type, ByteView content, Port& port) const;

  Path path_;
  pn::AlarmRelation relation_;
  std::uint16_t peer_reference_;
  std::uint16_t sent_ = none_yet;
  std::uint16_t received_ = none_yet;
  Bytes unconfirmed_;
  unsigned repeats_ = 0;
  Duration due_ = never;
};

Bytes alarm_notification(const pn::AlarmNotification& alarm);
Bytes alarm_acknowledgement(const pn::AlarmNotification& alarm);

/// Channel number, properties and error type.
void write_channel_diagnosis(Writer& out, const pn::Diagnosis& diagnosis);

}  // namespace fieldlens::model::profinet
