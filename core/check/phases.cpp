#include "fieldlens/check/phases.hpp"

#include <fmt/core.h>

#include <bit>

namespace fieldlens {
namespace {

bool is_set_at(const WordLog& log, FrameNumber frame, bool otherwise) {
  const WordRun* run = log.at(frame);
  return run != nullptr ? run->value != 0 : otherwise;
}

/// Whether setting one bit, which the profile takes for a stop, would make the word a run command.
bool lacks_only_stop_bits(std::uint32_t word, const DriveProfile& profile) {
  constexpr std::uint32_t on_and_enable = 0x09;
  const Command command = profile.command_of(word).meaning;
  return (command == Command::disable_voltage || command == Command::quick_stop) &&
         (word & on_and_enable) == on_and_enable &&
         profile.command_of(word | missing_run_bits(word, profile)).meaning ==
             Command::enable_operation;
}

/// Drives that leave their "remote" bit unused must not be taken for locally controlled. Such a
/// drive obeys with the bit clear, so the bit counts once it was seen set, or the drive disobeys.
bool is_in_local_control(const Drive& drive, const Phase& phase, bool remote_seen) {
  const DriveProfile& profile = *drive.profile;
  if (profile.status.remote == 0 || (phase.status_word & profile.status.remote) != 0) {
    return false;
  }
  const bool has_handshake = profile.control.remote != 0;
  switch (phase.state->state) {
    case DriveState::operation_enabled:
      return (phase.control->value & profile.control.remote) == profile.control.remote &&
             (remote_seen || (has_handshake && drive.words.never_turned()));
    case DriveState::not_ready:
      return false;  // Inputs that nobody fills in read like this too.
    case DriveState::switch_on_inhibited:
      return remote_seen || has_handshake || had_shutdown(drive, phase);
    default:
      return true;
  }
}

Hold hold_while_enabled(const Drive& drive, std::uint32_t control_word, FrameNumber frame) {
  if (blocking_bits(control_word, drive, frame) != 0) {
    return Hold::ramp_blocked;
  }
  const bool follows_speed = drive.profile->follows_speed(drive.mode_at(frame));
  return follows_speed && !is_set_at(drive.words.reference_is_set, frame, true)
             ? Hold::zero_reference
             : Hold::none;
}

Hold hold_of(const Drive& drive, const Phase& phase, bool remote_seen) {
  const DriveProfile& profile = *drive.profile;
  const DriveState state = phase.state->state;
  const bool enabled = state == DriveState::operation_enabled;
  if (is_faulted(state)) {
    return Hold::faulted;
  }
  if (phase.control == nullptr) {
    return enabled ? Hold::none : Hold::no_control_word;
  }
  const std::uint32_t word = phase.control->value;
  if (profile.command_of(word).meaning != Command::enable_operation) {
    return lacks_only_stop_bits(word, profile) ? Hold::stop_bit : Hold::not_commanded;
  }
  if (!enabled && (word & profile.control.remote) != profile.control.remote) {
    return Hold::remote_bit;
  }
  if (is_in_local_control(drive, phase, remote_seen)) {
    return Hold::local_control;
  }
  if (enabled) {
    return hold_while_enabled(drive, word, phase.during.from.frame);
  }
  return state == DriveState::switch_on_inhibited ? Hold::inhibited : Hold::not_enabled;
}

std::vector<Moment> changes_of(const AxisRecord& words) {
  std::vector<Moment> changes;
  for (const WordLog* log :
       {&words.control, &words.status, &words.reference_is_set, &words.mode, &words.mode_display}) {
    for (const WordRun& run : log->runs()) {
      changes.push_back(run.first);
    }
  }
  std::sort(changes.begin(), changes.end(), [](Moment a, Moment b) { return a.frame < b.frame; });
  return changes;
}

Moment earlier(Moment a, Moment b) {
  return a.frame < b.frame ? a : b;
}

Moment later(Moment a, Moment b) {
  return a.frame < b.frame ? b : a;
}

}  // namespace

std::uint32_t missing_run_bits(std::uint32_t control_word, const DriveProfile& profile) {
  return profile.run_word & ~control_word & ~profile.control.remote & ~profile.control.ramp;
}

bool had_shutdown(const Drive& drive, const Phase& phase) {
  const DriveProfile& profile = *drive.profile;
  // A start sequence is a few words long. The bound keeps a restless word from being searched anew
  // for every change.
  constexpr std::ptrdiff_t words_searched = 16;
  const WordRun* const oldest =
      phase.control - std::min(words_searched, phase.control - drive.words.control.runs().data());
  for (const WordRun* run = phase.control;
       run != oldest && run->first.frame > phase.state->during.from.frame;) {
    --run;
    if (profile.command_of(run->value).meaning == Command::shutdown &&
        (run->value & profile.control.remote) == profile.control.remote) {
      return true;
    }
  }
  return false;
}

std::uint32_t blocking_bits(std::uint32_t control_word, const Drive& drive, FrameNumber frame) {
  const DriveProfile& profile = *drive.profile;
  const bool heeds_optional =
      drive.heeds_optional_ramp && drive.mode_at(frame) == profile.optional_ramp.mode;
  const std::uint32_t ramp =
      profile.control.ramp | (heeds_optional ? profile.optional_ramp.bits : 0);
  return (~control_word & ramp) | (control_word & profile.control.halt);
}

std::vector<Phase> phases_of(const Drive& drive) {
  std::vector<Phase> phases;
  const std::vector<Moment> changes = changes_of(drive.words);
  bool remote_seen = false;
  for (std::size_t i = 0; i < changes.size(); ++i) {
    const Moment from = changes[i];
    const StateSpan* state = drive.state_at(from.frame);
    if (state == nullptr) {
      continue;
    }
    const Moment until =
        i + 1 < changes.size() ? earlier(changes[i + 1], state->during.to) : state->during.to;
    Phase phase{.during = {from, later(from, until)},
                .control = drive.words.control.at(from.frame),
                .state = state,
                .status_word = drive.words.status.at(from.frame)->value};
    remote_seen = remote_seen || (phase.status_word & drive.profile->status.remote) != 0;
    phase.hold = hold_of(drive, phase, remote_seen);
    const bool continues = !phases.empty() && phases.back().hold == phase.hold &&
                           (phase.hold != Hold::not_commanded ||
                            drive.profile->command_of(phases.back().control->value).meaning ==
                                drive.profile->command_of(phase.control->value).meaning);
    if (!continues) {
      phases.push_back(phase);
    } else if (until.frame >= from.frame) {
      phases.back().during.to = until;
    }
  }
  return phases;
}

std::string control_bits_text(std::uint32_t bits, const Drive& drive, FrameNumber frame) {
  std::string text;
  for (; bits != 0; bits &= bits - 1) {
    const int bit = std::countr_zero(bits);
    const std::string_view name = bit_name(drive.profile->control_bits, bit, drive.mode_at(frame));
    text += text.empty() ? "" : (std::has_single_bit(bits) ? " and " : ", ");
    text += name.empty() ? fmt::format("bit {}", bit) : fmt::format("bit {} ({})", bit, name);
  }
  return text;
}

std::string explain(const Phase& phase, const Drive& drive) {
  const DriveProfile& profile = *drive.profile;
  const std::uint32_t word = phase.control != nullptr ? phase.control->value : 0;
  const FrameNumber frame = phase.during.from.frame;
  switch (phase.hold) {
    case Hold::none:
      break;
    case Hold::faulted:
      return "It is in fault. Remove the cause, then reset it.";
    case Hold::not_commanded:
      return fmt::format("It is not told to run: the command is {}.",
                         profile.command_of(word).label);
    case Hold::no_control_word:
      return "It is not enabled, and no control word has been seen.";
    case Hold::stop_bit:
      return fmt::format("The control word orders a stop: it lacks {}.",
                         control_bits_text(missing_run_bits(word, profile), drive, frame));
    case Hold::remote_bit:
      return fmt::format("The control word does not count: it lacks {}.",
                         control_bits_text(profile.control.remote, drive, frame));
    case Hold::local_control:
      return "It takes no commands from the bus: its status says it is not in remote control.";
    case Hold::inhibited:
      return fmt::format("Switching on is inhibited. It needs 0x{:04X} before the run command.",
                         profile.shutdown_word);
    case Hold::not_enabled:
      return "It is told to run, but has not enabled its output.";
    case Hold::ramp_blocked:
      return fmt::format("It is enabled, but held by control {}.",
                         control_bits_text(blocking_bits(word, drive, frame), drive, frame));
    case Hold::zero_reference:
      return "It is enabled, but the speed reference is zero.";
  }
  return "It is enabled, and nothing in its words holds it.";
}

}  // namespace fieldlens
