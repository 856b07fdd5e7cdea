#include "fieldlens/model/replay/speed_judge.hpp"

#include <fmt/core.h>

#include <cmath>
#include <utility>

#include "fieldlens/wire/text.hpp"

namespace fieldlens::model {
namespace {

/// ABB's drives call a speed that is this near "at setpoint".
constexpr double relative_tolerance = 0.1;
/// A ramp is fitted once it has covered this part of its way.
constexpr double fitted_part = 0.05;
/// Even a flywheel loses this part of its speed in a few seconds.
constexpr double least_slowing = 0.002;

double tolerance(double goal, const std::string& unit) {
  // Slip makes a small speed miss by more than its share.
  const double least = unit == "%" ? 3 : 45;
  return std::max(relative_tolerance * goal, least);
}

std::string speed_text(double speed, const std::string& unit) {
  return fmt::format("{:.6g}{}{}", std::round(10 * speed) / 10, unit.empty() ? "" : " ", unit);
}

}  // namespace

bool SpeedJudge::speed(Sighting seen, double speed, const std::string& unit,
                       const Expectation& expected, Duration patience) {
  const Sample sample{seen, std::abs(speed)};
  const std::optional<double> goal =
      expected.goal ? std::optional(std::abs(*expected.goal)) : std::nullopt;
  if (!goal || !goal_ || std::abs(*goal - *goal_) > tolerance(*goal_, unit) / 2) {
    goal_ = goal;
    progress_ = sample;
    ramp_start_.reset();
    is_reported_ = false;
  }
  const bool is_fitted = goal && fit(sample, *goal);
  if (goal) {
    judge_end(sample, unit, expected, patience);
  }
  judge_unfed(sample, unit, expected, patience);
  last_ = sample;
  return is_fitted;
}

bool SpeedJudge::fit(const Sample& sample, double goal) {
  const bool nears = last_ && std::abs(goal - sample.amount) < std::abs(goal - last_->amount);
  if (!nears) {
    return false;
  }
  // The first step may hold a delay and the last a rest, so neither is part of the fit.
  if (!ramp_start_) {
    ramp_start_ = sample;
  }
  const double way = std::abs(goal - ramp_start_->amount);
  const double covered = sample.amount - ramp_start_->amount;
  const double time = seconds(sample.seen.clock - ramp_start_->seen.clock);
  if (time <= 0 || std::abs(covered) <= fitted_part * way ||
      std::abs(goal - sample.amount) <= fitted_part * way) {
    return false;
  }
  const double rate = std::abs(covered) / time;
  const double former =
      std::exchange(covered > 0 ? acceleration_ : deceleration_, rate).value_or(0);
  return std::abs(rate - former) > fitted_part * rate;
}

void SpeedJudge::judge_end(const Sample& sample, const std::string& unit,
                           const Expectation& expected, Duration patience) {
  const double goal = std::abs(*expected.goal);
  const double miss = std::abs(goal - sample.amount);
  // A speed that still changes may be on its way through zero.
  const bool moves = std::abs(sample.amount - progress_.amount) > tolerance(goal, unit) / 10;
  if (miss <= tolerance(goal, unit) || moves) {
    progress_ = sample;
    is_reported_ = is_reported_ && miss > tolerance(goal, unit);
  }
  if (is_reported_ || sample.seen.clock - progress_.seen.clock <= 2 * patience) {
    return;
  }
  is_reported_ = true;
  divergences_->add(
      {.title = "did not reach the speed that the model does",
       .explanation = fmt::format("The model's ramp ends at {}. The drive has kept to {} for {}.",
                                  speed_text(goal, unit), speed_text(sample.amount, unit),
                                  duration_text(sample.seen.clock - progress_.seen.clock)),
       .advice = "Check the drive's speed and torque limits, the load, and that the reference "
                 "comes from the bus with the scale that the master assumes.",
       .evidence = {{expected.reference_at, "reference " + speed_text(expected.reference, unit)},
                    {sample.seen.at, "speed " + speed_text(sample.amount, unit), true}}});
}

void SpeedJudge::judge_unfed(const Sample& sample, const std::string& unit,
                             const Expectation& expected, Duration patience) {
  if (!expected.is_unfed || !slowest_unfed_ ||
      sample.amount < (1 - least_slowing) * slowest_unfed_->amount) {
    slowest_unfed_ = expected.is_unfed ? std::optional(sample) : std::nullopt;
    is_unfed_reported_ = is_unfed_reported_ && expected.is_unfed;
    return;
  }
  // A load can turn a motor too, but will hardly keep it just at the reference.
  const double reference = std::abs(expected.reference);
  const bool has_risen = sample.amount - slowest_unfed_->amount >= reference / 2;
  const Duration time = sample.seen.clock - slowest_unfed_->seen.clock;
  if (is_unfed_reported_ || reference < 2 * tolerance(0, unit) ||
      std::abs(reference - sample.amount) > tolerance(reference, unit) ||
      (!has_risen && time <= 2 * patience)) {
    return;
  }
  is_unfed_reported_ = true;
  divergences_->add(
      {.title = "turned at its reference without showing that it is enabled",
       .explanation = fmt::format("In the state that the status word shows, the model lets the "
                                  "motor coast. The drive's speed was {}, and {} later it was {}.",
                                  speed_text(slowest_unfed_->amount, unit), duration_text(time),
                                  speed_text(sample.amount, unit)),
       .advice = "Check that the word taken for the status word is that, and that the profile is "
                 "right. Correct them with --device.",
       .evidence = {{slowest_unfed_->seen.at, "speed " + speed_text(slowest_unfed_->amount, unit)},
                    {sample.seen.at, "speed " + speed_text(sample.amount, unit), true}}});
}

}  // namespace fieldlens::model
