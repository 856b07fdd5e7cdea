#pragma once

#include "fieldlens/bus/ethercat/codec/datagram.hpp"
#include "fieldlens/bus/ethercat/tracker/segment.hpp"

namespace fieldlens::ethercat {

/// The bits of a logical datagram that belong to one channel of one slave.
struct Window {
  DeviceId device = 0;
  /// The number of the sync manager. Data that does not begin one has a number beyond them.
  ChannelId channel = 0;
  Direction direction{};
  std::uint32_t first_bit = 0;
  std::uint32_t bits = 0;
  /// Outputs that inputs replace on the way round.
  bool overwritten = false;

  bool is_whole_bytes() const { return first_bit % 8 == 0 && bits % 8 == 0; }
};

/// What the FMMUs make of the logical datagrams of one command, address and length.
struct Route {
  std::vector<Window> windows;
  /// The slaves that have an FMMU in it.
  std::vector<DeviceId> slaves;
  /// What they should count in the states that the master has brought them to.
  std::uint32_t expected_counter = 0;
  /// Whether the master has one of them below OP, or on its way down.
  bool held_back = false;
};

Route route_of(const Datagram& datagram, Segment& segment);

}  // namespace fieldlens::ethercat
