#pragma once

#include "fieldlens/model/bus/cip/object_server.hpp"
#include "fieldlens/model/bus/devicenet/transport.hpp"

namespace fieldlens::model::devicenet {

/// A slave's objects, with the explicit and the poll connection of the predefined set.
class ConnectionSet final : private cip::NetworkObjects {
 public:
  ConnectionSet(Device& device, MacId mac);

  /// Gives the set to a master that never times out.
  void reserve_for(MacId master);

  /// Ends the connections that have timed out, and returns when the next would.
  Duration advance_to(Duration now);

  /// Whether there is an explicit connection to that node. If so, its watchdog starts anew.
  bool hears_request_from(MacId master);
  /// `body` starts with the service, as does the result.
  Bytes answer(ByteView body, bool is_unconnected);
  /// The inputs, once a whole poll of the right size has come.
  std::optional<Bytes> answer_poll(ByteView frame);

  /// Restarts the device if it was told to, and says whether it was.
  bool obey_reset();

 private:
  /// With the standard's numbers.
  enum class State : std::uint8_t { absent = 0, configuring = 1, established = 3, timed_out = 4 };
  enum class TimeoutAction : std::uint8_t { time_out, auto_delete, auto_reset, deferred_delete };

  struct Connection {
    State state = State::absent;
    TimeoutAction action = TimeoutAction::time_out;
    std::chrono::milliseconds packet_rate{};
    Duration deadline = never;
  };

  std::span<const std::uint16_t> classes() const override;
  cip::Reply serve(const cip::Request& request) override;
  cip::Reply allocate(ByteView data);
  cip::Reply release(ByteView data);
  cip::Reply serve_connection(const cip::Request& request);
  cip::Reply set_packet_rate(Connection& changed, ByteView data);
  cip::Reply set_timeout_action(Connection& changed, ByteView data) const;
  cip::Attributes attributes_of(const Connection& shown) const;

  std::uint8_t allocation() const;
  std::size_t size_of(Direction direction) const;
  void feed(Connection& fed, Duration least = {}) const;
  void time_out_poll();

  Device& device_;
  MacId mac_;
  BodyFormat format_;
  cip::ObjectServer objects_;
  Duration now_{};
  MacId master_ = 0;
  Connection explicit_;
  Connection poll_;
  IoFrames outputs_;
};

}  // namespace fieldlens::model::devicenet
