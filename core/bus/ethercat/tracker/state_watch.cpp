#include "fieldlens/bus/ethercat/tracker/state_watch.hpp"

#include <utility>

namespace fieldlens::ethercat {
namespace {

/// How long a request must have gone unmet when the master gives up, and when the capture ends.
constexpr Duration patience_of_master = std::chrono::seconds(1);
constexpr Duration patience_at_end = std::chrono::seconds(5);

constexpr Duration time_to_step_down = std::chrono::milliseconds(50);

/// BOOT lies beside PRE-OP, not above it.
constexpr bool is_above(AlState state, AlState other) {
  return state > other && (state != AlState::boot || other == AlState::init);
}

}  // namespace

std::optional<Setback> StateWatch::request(AlWord control, Moment at) {
  const bool repeats = open_ && open_->control.state == control.state;
  if (repeats && open_->control.error == control.error && (!in_error_ || unreported_)) {
    return std::nullopt;
  }
  std::optional<Setback> ended = std::exchange(unreported_, std::nullopt);
  if (ended && may_be_old_ && (repeats || ended->kind == Setback::Kind::found_in_error)) {
    ended.reset();
  } else if (!ended && !repeats) {
    ended = ignored_for(patience_of_master);
  }
  last_request_ = StateRequest{control, at};
  open_ = last_request_;
  if (attained_ && is_above(*attained_, control.state)) {
    attained_ = control.state;
  }
  // An acknowledgement of the state the slave is in asks for nothing new.
  judged_ = judged_ && (control.state == state_ || repeats);
  return ended;
}

/// A slave without a processor copies its control register to its status, acknowledgement and all.
bool StateWatch::echoes_request(AlWord status) const {
  return open_ && open_->control.error && open_->control.state == status.state;
}

std::optional<Setback> StateWatch::status(AlWord status, Moment at) {
  std::optional<Setback> setback;
  if (!status.error) {
    setback = status_without_error(status.state, at);
  } else if (!judged_ && !echoes_request(status)) {
    begin_error(status.state, at);
  }
  in_error_ = status.error;
  state_ = status.state;
  state_seen_at_ = at;
  first_seen_ = first_seen_.value_or(at.time);
  return setback;
}

std::optional<Setback> StateWatch::status_without_error(AlState state, Moment at) {
  std::optional<Setback> setback = std::exchange(unreported_, std::nullopt);
  if (may_be_old_) {
    setback.reset();
  }
  judged_ = false;
  // A request may have come just before the capture began.
  const bool may_be_asked =
      !last_request_ && at.time - first_seen_.value_or(at.time) < time_to_step_down;
  if (!open_ && state_ && is_above(*state_, state) && !may_be_asked) {
    return Setback{.kind = Setback::Kind::dropped,
                   .state = state,
                   .wanted = StateRequest{{*state_}, state_seen_at_},
                   .seen_at = at,
                   .has_error = false};
  }
  if (open_ ? open_->control.state == state : !attained_) {
    attained_ = state;
    open_.reset();
  }
  return setback;
}

void StateWatch::begin_error(AlState state, Moment at) {
  Setback setback{.kind = Setback::Kind::found_in_error, .state = state, .seen_at = at};
  may_be_old_ = in_error_ || !state_;
  if (open_ && is_above(open_->control.state, state)) {
    setback.kind = Setback::Kind::refused;
    setback.wanted = open_;
  } else if (!may_be_old_) {
    setback.kind = Setback::Kind::dropped;
    setback.wanted = open_ ? *open_ : StateRequest{{*state_}, state_seen_at_};
  }
  unreported_ = setback;
  judged_ = true;
}

std::optional<Setback> StateWatch::status_code(std::uint16_t code, Moment at) {
  if (!unreported_ || code == 0 || code == unreported_->code) {
    return std::nullopt;
  }
  unreported_->code = code;
  unreported_->code_read_at = at;
  return may_be_old_ ? std::nullopt : std::exchange(unreported_, std::nullopt);
}

std::optional<Setback> StateWatch::ignored_for(Duration patience) const {
  if (!open_ || !state_ || in_error_ || !is_above(open_->control.state, *state_) ||
      state_seen_at_.frame < open_->at.frame || state_seen_at_.time - open_->at.time < patience) {
    return std::nullopt;
  }
  return Setback{.kind = Setback::Kind::ignored,
                 .state = *state_,
                 .wanted = open_,
                 .seen_at = state_seen_at_,
                 .has_error = false};
}

std::optional<Setback> StateWatch::finish() {
  return unreported_ ? std::exchange(unreported_, std::nullopt) : ignored_for(patience_at_end);
}

void StateWatch::lose_sight() {
  state_.reset();
}

std::optional<AlState> StateWatch::state() const {
  const bool may_have_changed = open_ && open_->control.state != state_ && !(in_error_ && judged_);
  return may_have_changed ? std::nullopt : state_;
}

}  // namespace fieldlens::ethercat
