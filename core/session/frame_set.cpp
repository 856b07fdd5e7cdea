#include "fieldlens/session/frame_set.hpp"

#include <algorithm>
#include <bit>

namespace fieldlens {
namespace {

constexpr std::size_t frames_per_word = 64;
constexpr std::size_t words_per_block = 64;

std::size_t word_of(FrameNumber frame) {
  return static_cast<std::size_t>(frame / frames_per_word);
}

std::uint64_t bit_of(FrameNumber frame) {
  return std::uint64_t{1} << (frame % frames_per_word);
}

}  // namespace

void FrameSet::add(FrameNumber frame) {
  const std::size_t word = word_of(frame);
  words_.resize(word + 1);
  members_before_.resize(word / words_per_block + 1, size_);
  words_[word] |= bit_of(frame);
  ++size_;
}

bool FrameSet::contains(FrameNumber frame) const {
  return frame / frames_per_word < words_.size() && (words_[word_of(frame)] & bit_of(frame)) != 0;
}

std::uint64_t FrameSet::row_of(FrameNumber frame) const {
  if (frame / frames_per_word >= words_.size()) {
    return size_;
  }
  const std::size_t last = word_of(frame);
  std::uint64_t row = members_before_[last / words_per_block];
  for (std::size_t word = last - last % words_per_block; word < last; ++word) {
    row += std::popcount(words_[word]);
  }
  return row + std::popcount(words_[last] & (bit_of(frame) - 1));
}

std::vector<FrameNumber> FrameSet::rows(std::uint64_t row, std::size_t count) const {
  std::vector<FrameNumber> frames;
  if (row >= size_) {
    return frames;
  }
  const auto block = std::upper_bound(members_before_.begin(), members_before_.end(), row) - 1;
  std::uint64_t at = *block;
  for (std::size_t word = (block - members_before_.begin()) * words_per_block;
       word < words_.size() && frames.size() < count; ++word) {
    for (std::uint64_t bits = words_[word]; bits != 0 && frames.size() < count; bits &= bits - 1) {
      if (at++ >= row) {
        frames.push_back(FrameNumber{word} * frames_per_word + std::countr_zero(bits));
      }
    }
  }
  return frames;
}

}  // namespace fieldlens
