#pragma once

#include "fieldlens/net/packet.hpp"

// Masters and adapters are stations: a packet and a time go in, packets come out. Whether the other
// end is a script, a capture or a socket is not their concern.

namespace fieldlens::model {

class Port {
 public:
  virtual ~Port() = default;

  /// Sends `delay` from now, or as soon after as the wire is free. The payload is copied.
  ///
  /// Set the carrier and its addresses; for UDP and TCP the MAC addresses too. A TCP payload is a
  /// piece of the stream: handshake and sequence numbers are the wire's job, and `tcp.fin` closes.
  /// A VLAN tag goes at the start of the payload, under the EtherType 0x8100.
  virtual void send(const Packet& packet, Duration delay = {}) = 0;
};

constexpr Duration never = Duration::max();

class Station {
 public:
  virtual ~Station() = default;

  /// Gets every packet that others send, for whomever, at `packet.at.time`. It must bear any bytes,
  /// and a TCP stream that is cut anywhere.
  virtual void receive(const Packet& packet, Port& port) = 0;

  /// Does what is due, and returns when to be woken next. Also called after each packet received
  /// and whenever the device has news, and may come late.
  virtual Duration wake(Duration now, Port& port) = 0;
};

/// Where a station is on its network.
struct Seat {
  /// The node number, PROFIBUS address or Modbus unit. Ethernet addresses are derived from it.
  std::uint8_t node = 0;
  MacAddress mac{};
  IpAddress ip;

  /// With addresses from the ranges that are kept for documentation.
  static Seat of_node(std::uint8_t node) {
    return {node, {0x00, 0x00, 0x5E, 0x00, 0x53, node}, IpAddress::v4(0xC000'0200U + node)};
  }
};

}  // namespace fieldlens::model
