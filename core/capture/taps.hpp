#pragma once

#include <array>
#include <optional>

#include "fieldlens/wire/bytes.hpp"
#include "fieldlens/wire/moment.hpp"

/// What the means of tapping an Ethernet leave in a capture.
namespace fieldlens::capture {

/// Knows the second copy of a frame, which a switch mirrors once as it enters and once as it
/// leaves.
class MirrorDetector {
 public:
  bool is_duplicate(Duration time, ByteView frame);

 private:
  struct Sighting {
    std::uint64_t digest = 0;
    Duration time{};
  };

  std::array<Sighting, 16> recent_{};
  std::size_t next_ = 0;
};

/// Puts the hardware time stamps of a Beckhoff ET2000 probe in place of the capturing PC's.
class ProbeClock {
 public:
  /// `time` itself for a frame without such a stamp.
  Duration refine(Duration time, ByteView frame);

 private:
  /// The PC's clock less the probe's, in nanoseconds modulo 2^64.
  std::optional<std::uint64_t> offset_;
};

}  // namespace fieldlens::capture
