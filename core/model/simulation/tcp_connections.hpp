#pragma once

#include <map>
#include <tuple>
#include <vector>

#include "fieldlens/net/packet.hpp"

namespace fieldlens::model {

/// Turns pieces of streams into TCP segments, as two well-behaved stacks would.
class TcpConnections {
 public:
  /// The segments for one piece, after the handshake if it is the connection's first.
  std::vector<Packet> segments_of(const Packet& piece);

 private:
  using Flow = std::tuple<IpAddress, std::uint16_t, IpAddress, std::uint16_t>;

  Packet numbered(Packet segment);

  std::map<Flow, std::uint32_t> next_sequence_;
  std::uint32_t opened_ = 0;
};

}  // namespace fieldlens::model
