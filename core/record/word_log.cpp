#include "fieldlens/record/word_log.hpp"

#include <algorithm>

namespace fieldlens {

void WordLog::change(Moment at, std::uint32_t value, Budget& budget, std::uint32_t telling) {
  if (ends_with(value) ||
      (runs_.size() >= kept_exactly && ((runs_.back().value ^ value) & telling) == 0)) {
    extend_to(at);
    return;
  }
  full_ = full_ || !budget.admit(runs_.size(), at);
  open_value_ = full_ ? UINT64_MAX : value;
  if (!full_) {
    runs_.push_back({at, at, value});
  }
}

const WordRun* WordLog::at(FrameNumber frame) const {
  const auto after = std::partition_point(
      runs_.begin(), runs_.end(), [&](const WordRun& run) { return run.first.frame <= frame; });
  return after == runs_.begin() ? nullptr : &*std::prev(after);
}

WordLog WordLog::merged_with(const WordLog& other) const {
  std::vector<WordRun> samples;
  for (const WordLog* log : {this, &other}) {
    for (const WordRun& run : log->runs_) {
      samples.push_back({run.first, run.first, run.value});
      samples.push_back({run.last, run.last, run.value});
    }
  }
  std::stable_sort(samples.begin(), samples.end(), [](const WordRun& a, const WordRun& b) {
    return a.first.frame < b.first.frame;
  });

  WordLog merged;
  for (const WordRun& sample : samples) {
    if (merged.empty() || merged.runs_.back().value != sample.value) {
      merged.runs_.push_back(sample);
    } else {
      merged.extend_to(sample.last);
    }
  }
  return merged;
}

}  // namespace fieldlens
