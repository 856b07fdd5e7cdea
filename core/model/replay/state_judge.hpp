#pragma once

#include <deque>

#include "fieldlens/model/replay/sighting.hpp"
#include "fieldlens/model/replay/transitions.hpp"

namespace fieldlens::model {

/// Judges a drive's states by the commands that it was given.
class StateJudge {
 public:
  /// Both must outlive the judge.
  StateJudge(const DriveProfile& profile, Divergences& divergences)
      : profile_(&profile), divergences_(&divergences) {}

  struct Order {
    Sighting seen;
    /// As it was sent.
    std::uint32_t word = 0;
    /// What it amounts to for this drive.
    Command command{};
    /// False if a drive may or may not take it so.
    bool is_binding = true;
  };

  /// `is_late` if the drive had the word before the frame that shows it, as with a parameter write.
  void order(const Order& order, bool is_late);
  /// False if the model cannot have foreseen this state, and must be put into it.
  bool status(Sighting seen, std::uint32_t word);
  /// The drive may have been commanded in a way that the capture does not show.
  void lose_track(Sighting seen);
  /// The motor is still slowing down. Until the first call, a stop may take any time.
  void slows(Sighting seen) { slowed_at_ = seen.clock; }
  void finish();

  std::optional<DriveState> state() const { return state_; }
  std::uint64_t changes_explained() const { return changes_explained_; }
  /// From a command to the state that it leads to; none if that was never seen.
  std::optional<Duration> longest_delay() const { return longest_delay_; }
  Duration patience() const;

 private:
  struct Status {
    Sighting seen;
    std::uint32_t word = 0;
  };

  /// A change that nothing explains, unless its command is yet to be seen.
  struct Suspect {
    DriveState from;
    DriveState to;
    Sighting seen;
    Finding finding;
  };

  Duration echo_time() const;
  bool change(DriveState to, const Status& status);
  void stay(const Status& status);
  void forget_old_orders();
  Finding finding_on(const Status& status, std::string title, std::string explanation) const;

  const DriveProfile* profile_;
  Divergences* divergences_;
  /// Those that the drive may not have acted on yet, and the present one last.
  std::deque<Order> orders_;
  std::optional<DriveState> state_;
  Status last_;
  Duration entered_at_{};
  std::optional<Duration> slowed_at_;
  std::optional<Duration> track_lost_at_;
  std::optional<Suspect> suspect_;
  /// Nothing more is to be said until the order or the state changes.
  bool is_settled_ = false;
  std::uint64_t changes_explained_ = 0;
  std::optional<Duration> longest_delay_;
};

}  // namespace fieldlens::model
