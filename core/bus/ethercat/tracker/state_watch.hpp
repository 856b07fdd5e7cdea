#pragma once

#include <optional>

#include "fieldlens/bus/ethercat/codec/al_status.hpp"
#include "fieldlens/wire/moment.hpp"

namespace fieldlens::ethercat {

struct StateRequest {
  AlWord control;
  Moment at;
};

/// A slave is not in the state that its master wants.
struct Setback {
  enum class Kind : std::uint8_t {
    /// It answered a request with an error.
    refused,
    /// It let a request pass without an error.
    ignored,
    /// It left a state, or raised an error, of its own accord.
    dropped,
    /// It was in error when first seen.
    found_in_error,
  };

  Kind kind{};
  /// The state it is in.
  AlState state{};
  /// The request, or for `dropped` the last sight of the state it left.
  std::optional<StateRequest> wanted;
  Moment seen_at;
  bool has_error = true;
  /// 0 if it was not read.
  std::uint16_t code = 0;
  Moment code_read_at;
};

/// Follows one slave's AL control and status, and tells real setbacks from the errors that are
/// part of every start-up.
///
/// A setback is returned once: when its code is read, or when it is clear that it will not be.
class StateWatch {
 public:
  std::optional<Setback> request(AlWord control, Moment at);
  std::optional<Setback> status(AlWord status, Moment at);
  /// Whether it is in a state without an error, and nothing is asked of it or left to report.
  bool is_settled() const { return state_ && !in_error_ && !open_ && !unreported_ && attained_; }
  /// Stands in for `status` if that would only show once more that all is as it was.
  bool confirm(AlWord status, Moment at) {
    if (!is_settled() || status.error || state_ != status.state) {
      return false;
    }
    state_seen_at_ = at;
    return true;
  }
  std::optional<Setback> status_code(std::uint16_t code, Moment at);
  std::optional<Setback> finish();
  /// The slave stopped answering, so its state is unknown.
  void lose_sight();

  /// As last seen. None if it may have changed unseen, on the master's request.
  std::optional<AlState> state() const;
  /// The request that the slave has not been seen to meet yet.
  const std::optional<StateRequest>& open_request() const { return open_; }
  /// The state that the master wants and has seen the slave reach, even if it fell from it since.
  std::optional<AlState> attained() const { return attained_; }
  /// The last request, met or not.
  const std::optional<StateRequest>& last_request() const { return last_request_; }
  bool in_error() const { return in_error_; }

 private:
  bool echoes_request(AlWord status) const;
  std::optional<Setback> status_without_error(AlState state, Moment at);
  void begin_error(AlState state, Moment at);
  std::optional<Setback> ignored_for(Duration patience) const;

  std::optional<AlState> state_;
  Moment state_seen_at_;
  std::optional<Duration> first_seen_;
  bool in_error_ = false;
  std::optional<StateRequest> open_;
  std::optional<StateRequest> last_request_;
  std::optional<AlState> attained_;
  /// Whether the present error was judged since the last request.
  bool judged_ = false;
  std::optional<Setback> unreported_;
  /// Whether `unreported_` may be an old error that the slave is about to clear.
  bool may_be_old_ = false;
};

}  // namespace fieldlens::ethercat
