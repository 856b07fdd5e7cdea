#pragma once

#include "fieldlens/check/drive.hpp"

namespace fieldlens::check {

/// One stay in fault, its reaction included.
struct FaultEpisode {
  Interval during;
  std::uint32_t status_word = 0;
  /// Null if the drive was in fault when first seen, or when last seen.
  const StateSpan* before = nullptr;
  const StateSpan* after = nullptr;
  /// When its reaction ended. Until then a drive takes no reset.
  Moment settled = during.from;
};

inline std::vector<FaultEpisode> fault_episodes(const Drive& drive) {
  std::vector<FaultEpisode> episodes;
  const StateSpan* previous = nullptr;
  for (const StateSpan& span : drive.states) {
    const bool was_faulted = previous != nullptr && is_faulted(previous->state);
    if (is_faulted(span.state) && !was_faulted) {
      // Until a drive has something to say, its inputs are zero.
      const bool first_word = previous == drive.states.data() && previous->status_word == 0;
      episodes.push_back({span.during, span.status_word, first_word ? nullptr : previous});
    } else if (is_faulted(span.state)) {
      episodes.back().during.to = span.during.to;
      episodes.back().settled = span.during.from;
    } else if (was_faulted) {
      episodes.back().after = &span;
    }
    previous = &span;
  }
  return episodes;
}

}  // namespace fieldlens::check
