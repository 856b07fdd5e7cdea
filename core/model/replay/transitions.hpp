#pragma once

#include "fieldlens/model/machine/sequence.hpp"

// What the state machine permits a real drive, whose settings and timing are unknown.

namespace fieldlens::model {

/// The phase that a drive is taken to be in when it shows this state.
Phase phase_of(DriveState state);

/// Where a command leads a drive in the end.
DriveState settled_state(const DriveProfile& profile, DriveState from, Command command);

/// How many of the commands, taken in order, a drive needs to get from one state to the other. It
/// may have missed some. None if they cannot lead there.
std::optional<std::size_t> commands_needed(const DriveProfile& profile, DriveState from,
                                           DriveState to, std::span<const Command> commands);

/// Whether a drive may stay in this state whatever it is told, but for "disable voltage".
bool may_linger(const DriveProfile& profile, DriveState state);

/// False for a drive that runs when told to.
bool has_start_sequence(const DriveProfile& profile);

}  // namespace fieldlens::model
