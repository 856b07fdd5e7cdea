#pragma once

#include "fieldlens/model/bus/pi/drive_client.hpp"
#include "fieldlens/model/bus/profinet/alarm_channel.hpp"
#include "fieldlens/model/bus/profinet/cyclic_link.hpp"
#include "fieldlens/model/bus/profinet/rpc.hpp"

namespace fieldlens::model::profinet {

/// A controller's end of one connection, from the Connect request on.
class ControllerConnection {
 public:
  struct Plan {
    Host own;
    Host device;
    pn::ProductId product;
    Assembly assembly;
    pn::ConnectRequest request;
    /// When the controller goes to STOP.
    Duration stops_at = never;
    /// The controller is overloaded, and now and then a cycle late.
    bool is_unsteady = false;
  };

  ControllerConnection(Plan plan, pi::DriveClient& drive, Duration now, Port& port);

  bool is_over() const { return phase_ == Phase::over; }
  bool was_accepted() const { return exchange_ != nullptr; }

  void receive(const Packet& packet, Port& port);
  Duration wake(Duration now, Port& port);

 private:
  enum class Phase : std::uint8_t { connecting, starting, running, over };

  struct Exchange {
    CyclicLink cyclic;
    AlarmChannel alarms;
  };

  void take_reply(const Reply& reply, Duration now, Port& port);
  void accept(const pn::ConnectResponse& response, Duration now, Port& port);
  Reply take_call(const Call& call);
  void take_frame(const RealtimeFrame& frame, Duration now, Port& port);
  void send_outputs(Duration now, Port& port);
  void call_record(Duration now, Port& port);
  void abort(std::uint32_t cause, Port& port);

  Plan plan_;
  pi::DriveClient* drive_;
  RpcClient client_;
  RpcServer server_{pn::RpcInterface::controller};
  std::unique_ptr<Exchange> exchange_;
  Phase phase_ = Phase::connecting;
  Duration start_up_deadline_;
  std::uint16_t record_sequence_ = 0;
  std::uint64_t frames_ = 0;
};

}  // namespace fieldlens::model::profinet
