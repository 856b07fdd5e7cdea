#pragma once

#include <map>
#include <optional>

#include "fieldlens/device/layout.hpp"
#include "fieldlens/net/packet.hpp"

namespace fieldlens::enip {

/// Tells scanner from adapter where the Forward Open is not in the capture.
///
/// Only adapters multicast. A scanner sends either heartbeats without data, or outputs behind a
/// run/idle header, whose bits are nearly all zero.
class RoleGuess {
 public:
  /// Weighs one packet's data. Returns its direction once that can be told. `known_adapter` is the
  /// direction it would have if the one host that is known as a device were the adapter.
  std::optional<Direction> weigh(const IpAddress& from, const IpAddress& to, ByteView data,
                                 std::optional<Direction> known_adapter);

 private:
  struct Evidence {
    std::size_t packets = 0;
    /// How much the least fitting packet looked like a scanner's.
    int likeness = 0;
    std::optional<Direction> verdict;
  };

  static std::optional<Direction> decide(const Evidence& own, const Evidence* reverse,
                                         std::optional<Direction> known_adapter);

  /// By sender and receiver.
  std::map<std::pair<IpAddress, IpAddress>, Evidence> evidence_;
};

bool is_multicast(const IpAddress& address);

}  // namespace fieldlens::enip
