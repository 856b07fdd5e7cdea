#pragma once

#include "fieldlens/bus/cip/path.hpp"
#include "fieldlens/device/layout.hpp"
#include "fieldlens/wire/moment.hpp"

// The services that open and close connections (CIP volume 1, chapter 3). The originator is the
// scanner, so O→T is the output direction and T→O the input direction.

namespace fieldlens::cip {

/// Names a connection for as long as it lives.
struct ConnectionTriad {
  std::uint16_t serial = 0;
  std::uint16_t originator_vendor = 0;
  std::uint32_t originator_serial = 0;

  bool operator==(const ConnectionTriad&) const = default;
};

enum class ConnectionType : std::uint8_t { null, multicast, point_to_point, reserved };

/// One direction of a connection, as it is asked for.
struct ConnectionParameters {
  std::uint32_t id = 0;
  Duration interval{};
  ConnectionType type{};
  bool variable_size = false;
  /// With the sequence count of class 1 and the run/idle header, where there are any.
  std::uint16_t size = 0;
};

struct ForwardOpen {
  ConnectionTriad triad;
  std::uint8_t timeout_multiplier = 0;
  ConnectionParameters output;
  ConnectionParameters input;
  bool cyclic = true;
  std::uint8_t transport_class = 0;
  Path path;

  const ConnectionParameters& of(Direction direction) const {
    return direction == Direction::output ? output : input;
  }
  /// Classes 0 and 1 carry I/O; the others carry explicit messages.
  bool carries_io() const { return transport_class <= 1; }
  /// A null Forward Open only checks or configures the device.
  bool is_null() const {
    return output.type == ConnectionType::null && input.type == ConnectionType::null;
  }
  /// How many packet intervals of silence end the connection.
  int intervals_to_timeout() const { return 4 << std::min<int>(timeout_multiplier, 7); }
  /// None if the path does not lead to the Assembly object.
  std::optional<std::uint32_t> assembly(Direction direction) const;
};

struct ForwardOpenReply {
  std::uint32_t output_id = 0;
  std::uint32_t input_id = 0;
  ConnectionTriad triad;
  /// The intervals that the target grants.
  Duration output_interval{};
  Duration input_interval{};
};

/// Reads how long routers are to wait for the answer to an unconnected request.
void read_routing_timeout(Reader& in);
ConnectionTriad read_triad(Reader& in);
ForwardOpen read_forward_open(Reader& in, bool large);
ForwardOpenReply read_forward_open_reply(Reader& in);
ConnectionTriad read_forward_close(Reader& in);

}  // namespace fieldlens::cip
