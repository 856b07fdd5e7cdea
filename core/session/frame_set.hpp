#pragma once

#include <vector>

#include "fieldlens/wire/moment.hpp"

namespace fieldlens {

/// A set of frames as the rows of a list, in little more than one bit for each frame of the file.
class FrameSet {
 public:
  /// Frames must come in ascending order.
  void add(FrameNumber frame);

  std::uint64_t size() const { return size_; }
  bool contains(FrameNumber frame) const;
  /// The row that a frame has, or would have: how many members come before it.
  std::uint64_t row_of(FrameNumber frame) const;
  /// Up to `count` members, from the one in `row` on.
  std::vector<FrameNumber> rows(std::uint64_t row, std::size_t count) const;

 private:
  std::vector<std::uint64_t> words_;
  /// For each block of words, the members before it.
  std::vector<std::uint64_t> members_before_;
  std::uint64_t size_ = 0;
};

}  // namespace fieldlens
