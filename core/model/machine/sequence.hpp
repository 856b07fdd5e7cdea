#pragma once

#include "fieldlens/profile/drive_profile.hpp"

// The state machine that all profiles share. Each shows its phases in a status word of its own.

namespace fieldlens::model {

enum class Phase : std::uint8_t {
  starting,
  inhibited,
  ready,
  switched_on,
  enabled,
  ramp_stop,
  quick_stop,
  fault_reaction,
  fault,
};

/// Where the profiles, and their settings, differ.
struct Sequence {
  /// False for a drive that runs when told to, and so is never inhibited or just switched on.
  bool needs_shutdown = true;
  /// Whether these commands brake along the ramp before they let the motor go.
  bool shutdown_ramps = true;
  bool disable_ramps = false;
  /// A quick stop does not end at standstill, and can be taken back.
  bool holds_quick_stop = false;
  bool brakes_on_fault = false;
};

struct Situation {
  Command command{};
  bool has_started = true;
  bool has_fault = false;
  /// The mains and the run enable are there.
  bool may_run = true;
  bool stands = true;
};

/// One transition; `phase` itself if none is due.
Phase next_phase(const Sequence& sequence, Phase phase, const Situation& situation);

/// Whether the drive feeds its motor.
constexpr bool is_driving(Phase phase) {
  return phase >= Phase::enabled && phase <= Phase::fault_reaction;
}

}  // namespace fieldlens::model
