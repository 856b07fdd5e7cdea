#pragma once

#include "live/link/link_address.hpp"
#include "live/transmit/plan.hpp"

namespace fieldlens::live {

struct Pace {
  /// Above 1 is faster than the capture; 0 is as fast as can be.
  double speed = 1;
  std::uint64_t rounds = 1;
};

struct Sent {
  std::uint64_t count = 0;
  Duration took{};
  /// How far behind its time the latest one was.
  Duration worst_delay{};
  /// Modbus requests that got an exception.
  std::uint64_t refused = 0;
  /// Why not all was sent.
  std::optional<Error> failure;
};

// `plan` is not empty. These fail only before anything is sent, and end when a stop is requested.

Result<Sent> send_frames(std::span<const Outgoing> plan, const LinkAddress& to, Pace pace);

/// Connects, and waits for the answer to each request before the next.
Result<Sent> send_as_modbus_client(std::span<const Outgoing> plan, const Endpoint& server,
                                   Pace pace);

}  // namespace fieldlens::live
