#pragma once

#include <vector>

#include "fieldlens/bus/ethercat/codec/datagram.hpp"

namespace fieldlens::ethercat {

/// What a first look at a frame's datagrams shows.
struct Outline {
  /// Made of all that slaves leave alone, so it is the same on the way out and back.
  std::uint64_t fingerprint = 0;
  /// Those that are all there.
  std::span<const Datagram> datagrams;
  /// How many bytes those are.
  std::size_t size = 0;
  /// Whether a working counter is above zero.
  bool processed = false;
  /// Whether it asks for more than a master can without having heard from a slave.
  bool presumes_slaves = false;
  /// ADP of the first datagram that counts slaves, and of the first broadcast.
  std::optional<std::uint16_t> counter;
  std::optional<std::uint16_t> broadcast_counter;
  /// What the reference clock showed as the frame passed, if the frame asks it.
  std::optional<std::uint64_t> system_time;
};

/// The datagrams are kept in `room`.
Outline outline_of(ByteView datagrams, std::vector<Datagram>& room);

}  // namespace fieldlens::ethercat
