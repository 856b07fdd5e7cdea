#pragma once

#include "fieldlens/model/bus/profinet/alarm_channel.hpp"
#include "fieldlens/model/bus/profinet/cyclic_link.hpp"
#include "fieldlens/model/bus/profinet/record_server.hpp"

namespace fieldlens::model::profinet {

/// A device's end of the connection to its controller, from the Connect response on.
class DeviceConnection {
 public:
  /// `request` is sound. `controller` is where its call came from.
  DeviceConnection(Backplane& backplane, const pn::ConnectRequest& request, const Host& own,
                   const Host& controller, Duration now);

  const pn::ConnectRequest& request() const { return request_; }
  Bytes connect_blocks() const;

  bool is_starting() const { return phase_ == Phase::parameters; }
  bool is_over() const { return phase_ == Phase::over; }

  /// For a call on this connection.
  RecordServer& records(Duration now);

  /// Returns false if the parameters have already ended.
  bool end_parameters(Duration now);
  void release();
  void abort(std::uint32_t cause, Port& port);

  void receive(const Packet& packet, Port& port);
  Duration wake(Duration now, Port& port);

 private:
  enum class Phase : std::uint8_t { parameters, ready, reported_ready, running, over };

  void end(bool is_orderly);
  std::uint32_t keep_timers(Duration now, Port& port);
  Duration start_up_deadline() const;
  void take_outputs(const Telegrams& telegrams, Duration now);
  void send_inputs(Duration now, Port& port);
  void report_diagnoses(const std::vector<pn::Diagnosis>& active, Duration now, Port& port);

  Backplane* backplane_;
  pn::ConnectRequest request_;
  Path path_;
  RecordServer records_;
  CyclicLink cyclic_;
  AlarmChannel alarms_;
  RpcClient client_;
  Phase phase_ = Phase::parameters;
  Duration active_at_;
  bool had_outputs_ = false;

  /// The error types that the controller has been told of.
  std::map<pn::Subslot, std::uint16_t> reported_;
  std::uint16_t alarm_count_ = 0;
  bool awaits_acknowledgement_ = false;
};

}  // namespace fieldlens::model::profinet
