#pragma once

#include "fieldlens/model/machine/drive.hpp"
#include "fieldlens/model/replay/parameter_judge.hpp"
#include "fieldlens/model/replay/speed_judge.hpp"
#include "fieldlens/model/replay/state_judge.hpp"
#include "fieldlens/session/observer.hpp"
#include "fieldlens/session/report.hpp"

namespace fieldlens::model {

/// The model of one real drive, which is given all that the drive was given.
class Shadow {
 public:
  /// `device` must be a drive whose profile `drive` follows. It must outlive the shadow, and so
  /// must `description`, which may be null.
  Shadow(const DeviceReport& device, const catalog::DeviceDescription* description,
         std::unique_ptr<Drive> drive);
  Shadow(const Shadow&) = delete;
  Shadow& operator=(const Shadow&) = delete;

  void take(const SignalChange& change);
  void take(const ParameterAccessed& access);
  /// Call at the end of the capture.
  void finish();

  /// None until the real drive has shown a state to begin from.
  std::optional<DriveState> state() const;
  /// In the unit of the drive's reference. None without a reference.
  std::optional<double> speed() const;
  const std::string& speed_unit() const { return unit_; }

  const std::vector<Finding>& divergences() const { return divergences_.findings(); }
  bool has_compared() const { return control_ && states_.state(); }
  /// What was compared and what was fitted, in sentences.
  std::string account() const;

 private:
  Sighting sight(Moment at);
  void take_control(const SignalChange& change, Sighting seen);
  void take_reference(const SignalChange& change);
  void take_status(Sighting seen, std::uint32_t word);
  void take_speed(const SignalChange& change, Sighting seen);
  void obey();
  void watch_for_gap(Sighting seen);
  SpeedJudge::Expectation expectation(const std::string& unit) const;
  bool follows_reference() const;

  const DeviceReport* device_;
  std::unique_ptr<Drive> drive_;
  const DriveProfile* profile_;
  bool knows_remote_rule_;
  Divergences divergences_;
  StateJudge states_;
  SpeedJudge speeds_;
  ParameterJudge parameters_;

  Sighting now_;
  std::size_t links_passed_ = 0;

  /// The last control word, which the model has yet to obey while `is_due_`.
  struct Control {
    Sighting seen;
    std::uint32_t word = 0;
    bool is_cyclic = false;
    bool is_ignored = false;
  };
  std::optional<Control> control_;
  bool is_due_ = false;
  /// Between control words in process data; zero while unknown.
  Duration cycle_{};

  std::optional<double> reference_;
  Moment reference_at_;
  std::string unit_;
  /// The model's % for one of `unit_`.
  double percent_ = 1;
  std::optional<std::int64_t> mode_;
  bool shows_mode_ = false;
  std::optional<double> seen_speed_;

  /// The status bits that tell that the bus is obeyed, as far as this drive uses them.
  std::uint32_t obedience_bits_ = 0;
  bool is_out_of_reach_ = false;
  std::optional<Duration> differs_since_;
};

}  // namespace fieldlens::model
