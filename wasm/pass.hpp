#pragma once

#include "session.hpp"

namespace fieldlens::wasm {

/// A further read of the file for one observer: `CorePass` in web/src/engine/core.ts. The session
/// must not be fed between `begin` and `end`.
class Pass {
 public:
  virtual ~Pass() = default;

  void begin(const BoundSession& bound) { review_ = bound.session().review(observer()); }
  /// Returns whether the observer wants more.
  bool feed(const val& bytes) {
    review_->feed(copy_in(bytes));
    return !observer().has_enough();
  }
  void end(bool at_end_of_file) {
    if (at_end_of_file) {
      review_->finish();
    }
    review_.reset();
  }

 private:
  virtual Observer& observer() = 0;

  std::optional<Review> review_;
};

}  // namespace fieldlens::wasm
