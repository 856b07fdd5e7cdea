#pragma once

#include <map>

#include "fieldlens/device/events.hpp"
#include "fieldlens/wire/reader.hpp"

namespace fieldlens::enip {

constexpr std::uint16_t ring_ether_type = 0x80E1;

/// Names the frames of Device Level Ring, and reports a ring that was whole and breaks.
class RingWatch {
 public:
  void decode(Reader& in, Moment at, EventSink& events);

 private:
  /// By supervisor, the last frame that called its ring whole, while it is.
  std::map<std::uint32_t, Moment> whole_;
};

}  // namespace fieldlens::enip
