#pragma once

#include <optional>

#include "fieldlens/model/replay/sighting.hpp"

namespace fieldlens::model {

/// Fits a drive's ramps to its speed, and judges where that speed ends up. Speeds are in the unit
/// of the capture. Their signs do not count, since the sense of rotation is a setting.
class SpeedJudge {
 public:
  /// `divergences` must outlive the judge.
  explicit SpeedJudge(Divergences& divergences) : divergences_(&divergences) {}

  /// What the model makes of the drive's commands.
  struct Expectation {
    /// Where the ramp ends. None if that is left open.
    std::optional<double> goal;
    /// The frame that last changed the reference, and its value.
    Moment reference_at;
    double reference = 0;
    /// The status word says that the motor is not fed.
    bool is_unfed = false;
  };

  /// True if a fitted rate changed much, so that the model should go on from this speed.
  bool speed(Sighting seen, double speed, const std::string& unit, const Expectation& expected,
             Duration patience);

  /// In units a second; none until a ramp was seen.
  std::optional<double> acceleration() const { return acceleration_; }
  std::optional<double> deceleration() const { return deceleration_; }

 private:
  struct Sample {
    Sighting seen;
    double amount = 0;
  };

  bool fit(const Sample& sample, double goal);
  void judge_end(const Sample& sample, const std::string& unit, const Expectation& expected,
                 Duration patience);
  void judge_unfed(const Sample& sample, const std::string& unit, const Expectation& expected,
                   Duration patience);

  Divergences* divergences_;
  std::optional<double> goal_;
  std::optional<Sample> last_;
  /// Where the present ramp began, and when the speed last moved or was at its goal.
  std::optional<Sample> ramp_start_;
  Sample progress_;
  bool is_reported_ = false;
  /// The slowest that the motor has turned since it was last fed.
  std::optional<Sample> slowest_unfed_;
  bool is_unfed_reported_ = false;
  std::optional<double> acceleration_;
  std::optional<double> deceleration_;
};

}  // namespace fieldlens::model
