#pragma once

#include <chrono>
#include <cstdint>

namespace fieldlens {

/// Counts from 1 in file order, foreign traffic included.
using FrameNumber = std::uint64_t;
using Duration = std::chrono::nanoseconds;

/// A place in the capture. `time` runs from the first frame, and is zero without time stamps.
struct Moment {
  FrameNumber frame = 0;
  Duration time{};
};

constexpr double seconds(Duration duration) {
  return std::chrono::duration<double>(duration).count();
}

}  // namespace fieldlens
