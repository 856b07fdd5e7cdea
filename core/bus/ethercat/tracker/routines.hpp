#pragma once

#include "fieldlens/bus/ethercat/tracker/process_image.hpp"

namespace fieldlens::ethercat {

/// The routines of the frames that a master sends every cycle. They point into the segment and the
/// process image.
class Routines {
 public:
  /// Null unless such a frame has come before, and the segment has not changed since.
  Routine* of(const Outline& outline, const Passage& passage, Segment& segment,
              ProcessImage& image);

 private:
  struct Kind {
    std::uint64_t seen_in_edition = 0;
    Routine routine;
  };

  QuickMap<std::uint64_t, Kind> kinds_;
};

}  // namespace fieldlens::ethercat
