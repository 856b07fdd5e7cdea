#pragma once

#include "fieldlens/model/bus/cip/object_server.hpp"
#include "fieldlens/model/bus/enip/admission.hpp"
#include "fieldlens/model/station/station.hpp"

namespace fieldlens::model::enip {

/// The CIP side of an adapter: its objects, and the connections that its Connection Manager keeps.
class Target final : private cip::NetworkObjects {
 public:
  /// Who sent a request.
  struct Caller {
    std::uint32_t session = 0;
    /// The packet that carried it.
    Packet packet;
    /// Where it wants inputs that are not multicast.
    std::uint16_t input_port = io_port;
  };

  Target(Device& device, const Seat& seat);

  /// Each returns the items of the reply; none if there is no such connection.
  std::vector<Item> answer_unconnected(ByteView message, const Caller& caller);
  std::vector<Item> answer_connected(std::uint32_t id, ByteView data, const Caller& caller);
  void consume(const Packet& packet);

  /// Sends the inputs that are due and ends what has timed out. Returns when it is next needed.
  Duration wake(Duration now, Port& port);

  /// Ends the explicit connections of the sessions that are gone. I/O outlives its session.
  template <class IsAlive>
  void keep_sessions(const IsAlive& is_alive) {
    std::erase_if(connections_, [&](const Connection& connection) {
      return connection.purpose == Purpose::explicit_messages && !is_alive(connection.session);
    });
  }
  /// Restarts the device if it was told to, and says whether it was.
  bool obey_reset(Duration now);

  cip::Attributes identity() const { return objects_.identity(); }

 private:
  struct Connection {
    Purpose purpose{};
    /// With the IDs that were granted.
    cip::ForwardOpen open;
    std::uint32_t session = 0;
    IpAddress originator;
    /// The addresses of its inputs.
    Packet envelope;
    Duration deadline{};
    Duration next_inputs = never;
    std::uint32_t produced = 0;
    std::optional<std::uint32_t> consumed;
    /// Is sent again for a request that is.
    Bytes last_reply;

    Duration timeout() const { return open.output.interval * open.intervals_to_timeout(); }
  };

  std::span<const std::uint16_t> classes() const override;
  cip::Reply serve(const cip::Request& request) override;
  cip::Attributes tcp_ip_attributes() const;

  Bytes answer(ByteView message, std::size_t room);
  cip::Reply open(const cip::Request& request);
  cip::Reply close(const cip::Request& request);
  std::uint16_t conflict(const cip::ForwardOpen& open, Purpose purpose) const;
  const Connection& add(cip::ForwardOpen open, Purpose purpose);
  void remove(std::vector<Connection>::iterator connection, cip::Ownership left);
  std::size_t count(Purpose purpose) const;

  Device& device_;
  Seat seat_;
  cip::ObjectServer objects_;
  std::vector<Connection> connections_;
  std::uint32_t last_id_;

  /// Of the request that is being served.
  Caller caller_;
  std::optional<Endpoint> multicast_group_;
};

}  // namespace fieldlens::model::enip
