#include "fieldlens/model/machine/fault_log.hpp"

#include <algorithm>
#include <utility>

namespace fieldlens::model {

void FaultLog::trip(std::uint32_t code, bool cause_lasts) {
  cause_lasts_ = cause_lasts_ || cause_lasts;
  if (fault_ == 0) {
    fault_ = code;
    ++fault_count_;
    add(faults_, code);
    note({.code = code});
  }
}

void FaultLog::warn(std::uint32_t code) {
  if (std::exchange(warning_, code) != code) {
    add(warnings_, code);
    note({.is_fault = false, .code = code});
  }
}

void FaultLog::mend() {
  cause_lasts_ = false;
  if (warning_ != 0) {
    note({.is_fault = false, .is_gone = true, .code = std::exchange(warning_, 0)});
  }
}

void FaultLog::acknowledge() {
  if (fault_ != 0 && !cause_lasts_) {
    note({.is_gone = true, .code = std::exchange(fault_, 0)});
  }
}

void FaultLog::clear() {
  faults_ = {fault_};
  fault_count_ = 0;
}

std::vector<FaultLog::Change> FaultLog::take_changes() {
  return std::exchange(changes_, {});
}

void FaultLog::add(History& history, std::uint32_t code) {
  std::copy_backward(history.begin(), history.end() - 1, history.end());
  history.front() = code;
}

void FaultLog::note(Change change) {
  // An adapter whose bus has no way to tell them never asks.
  constexpr std::size_t most_changes = 32;
  if (changes_.size() == most_changes) {
    changes_.erase(changes_.begin());
  }
  changes_.push_back(change);
}

}  // namespace fieldlens::model
