#pragma once

#include "fieldlens/bus/ethercat/codec/datagram.hpp"

namespace fieldlens::ethercat {

/// What a first look at a frame's datagrams shows.
struct Outline {
  /// Those that are all there.
  ByteView datagrams;
  /// Whether another should have followed them.
  bool is_cut_off = true;
  std::uint8_t first_index = 0;
  std::uint8_t last_index = 0;
  /// Made of all that slaves leave alone, so it is the same on the way out and back.
  std::uint64_t fingerprint = 0;
  /// Made of the requests and their working counters, so it is the same from cycle to cycle.
  std::uint64_t shape = 0;
  /// Whether a working counter is above zero.
  bool processed = false;
  /// Whether it asks for more than a master can without having heard from a slave.
  bool presumes_slaves = false;
  bool has_process_data = false;
  /// ADP of the first datagram that counts slaves, and of the first broadcast.
  std::optional<std::uint16_t> counter;
  std::optional<std::uint16_t> broadcast_counter;
  /// What the reference clock showed as the frame passed, if the frame asks it.
  std::optional<std::uint64_t> system_time;
};

Outline outline_of(ByteView datagrams);

}  // namespace fieldlens::ethercat
