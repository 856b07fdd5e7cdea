// link.watchdog_expired, .watchdog_off and .jitter, and gaps that only the capture has.

#include <fmt/core.h>

#include "fieldlens/check/checks.hpp"
#include "fieldlens/wire/text.hpp"

namespace fieldlens::check {
namespace {

using Silence = Supervision::Silence;

/// How long after a silence its effect may first show.
constexpr Duration effect_shows_within = std::chrono::seconds(2);

constexpr std::string_view stalled_master_advice =
    "Find what stalls the master: a blocking call in its cyclic task, a task of higher priority, a "
    "stop, or its cable. Lengthen the watchdog only if the machine can bear it.";

/// The first entry of a log after a frame, by the entry's own moment.
template <class Entries, class MomentOf>
auto first_after(const Entries& entries, FrameNumber frame, MomentOf moment_of) {
  return std::partition_point(entries.begin(), entries.end(),
                              [&](const auto& entry) { return moment_of(entry).frame <= frame; });
}

/// The first sign that the device, or its master, noticed a silence.
std::optional<Evidence> reaction_to(const Examination& exam, const Interval& silence) {
  std::optional<Evidence> first;
  const auto consider = [&](Moment at, std::string note) {
    if (at.time <= silence.to.time + effect_shows_within &&
        (!first || at.frame < first->at.frame)) {
      first = {at, std::move(note)};
    }
  };
  const DeviceRecord& device = exam.device;
  const FrameNumber from = silence.from.frame;
  const auto link = first_after(device.link_states, from, [](auto& change) { return change.at; });
  if (link != device.link_states.end() && link->state != LinkState::operational) {
    consider(link->at, fmt::format("The device falls to {}", link->label));
  }
  const auto alarm = first_after(device.alarms, from, [](auto& sent) { return sent.first.at; });
  if (alarm != device.alarms.end() && alarm->first.code) {
    consider(alarm->first.at, "The device reports " + alarm->first.code->described());
  }
  if (const Drive* drive = exam.subject.drive) {
    const auto state =
        first_after(drive->states, from, [](auto& span) { return span.during.from; });
    if (state != drive->states.end() && is_faulted(state->state)) {
      consider(state->during.from, "The drive trips");
    }
  }
  return first;
}

/// Whether cyclic data was still due when the watchdog ran out. An orderly stop comes first.
bool was_supervised(const DeviceRecord& device, const Silence& silence) {
  const LinkChanged* link = device.link_at(silence.during.from.frame);
  if (link != nullptr && link->state != LinkState::operational) {
    return false;
  }
  const auto next = first_after(device.link_states, silence.during.from.frame,
                                [](const LinkChanged& change) { return change.at; });
  return next == device.link_states.end() || next->state == LinkState::operational ||
         next->at.time - silence.during.from.time >= silence.watchdog * 9 / 10;
}

/// Whether a master that went quiet at this frame left the drive running. On a line that stopped
/// returning its frames, it only seems to be quiet.
bool was_left_running(const Examination& exam, FrameNumber frame) {
  const std::vector<Finding>& faults = exam.subject.network->faults;
  if (std::any_of(faults.begin(), faults.end(), [](const Finding& fault) {
        return fault.code == "link.no_response" && fault.severity == Severity::error;
      })) {
    return false;
  }
  const Drive* drive = exam.subject.drive;
  const StateSpan* state = drive != nullptr ? drive->state_at(frame) : nullptr;
  return state != nullptr && state->state == DriveState::operation_enabled;
}

/// The silences of a supervision, with the one that the capture ends in.
std::vector<Silence> silences_of(const Examination& exam, const Supervision& supervision) {
  std::vector<Silence> silences = supervision.silences;
  const Duration watchdog = supervision.timing.watchdog.value_or(Duration::zero());
  if (supervision.last && watchdog > Duration::zero()) {
    // Masters just quit when their work is done, but not on a drive that runs. Other traffic then
    // shows that the capture went on.
    const bool is_abandoned = supervision.timing.direction == Direction::output &&
                              was_left_running(exam, supervision.last->frame);
    const Moment until = is_abandoned ? exam.clock.end() : exam.subject.network->last_frame;
    silences.push_back({{*supervision.last, until}, watchdog, false});
  }
  for (Silence& silence : silences) {
    silence.assumed = supervision.timing.watchdog_assumed;
  }
  std::erase_if(silences, [&](const Silence& silence) {
    return silence.during.length() - exam.clock.uncertainty() <= silence.watchdog ||
           !was_supervised(exam.device, silence);
  });
  return silences;
}

void report_silence(Examination& exam, const Silence& silence, Direction direction) {
  const Interval& gap = silence.during;
  const bool master = direction == Direction::output;
  const std::string seen = fmt::format(
      "{} sent no {} {} after frame {}{}. The watchdog allows {}{}.",
      master ? "The master" : "The device", master ? "outputs" : "inputs",
      exam.clock.for_how_long(gap), gap.from.frame, silence.resumed ? "" : ", and did not resume",
      duration_text(silence.watchdog), silence.assumed ? ", if it has its power-on value" : "");
  std::vector<Evidence> evidence{{gap.from, "The last data before the silence", true}};
  if (silence.resumed) {
    evidence.push_back({gap.to, "The silence ends"});
  }

  const std::optional<Evidence> reaction = reaction_to(exam, gap);
  const bool carried_on =
      silence.resumed && exam.device.last_concerned.time - gap.to.time > silence.watchdog;
  if (!reaction && carried_on && exam.subject.drive != nullptr) {
    exam.report({.code = "capture.dropped",
                 .title = "has a gap in its cyclic data that nothing reacted to",
                 .explanation = seen + " Yet the drive carried on, so the frames were probably on "
                                       "the wire and are missing from the capture only.",
                 .advice = "Capture with a tap, a larger buffer or a less busy computer.",
                 .evidence = std::move(evidence),
                 .inferred = true});
    return;
  }
  // Masters wind their groups of devices down one by one, and the watchdog may well be longer.
  const bool abandoned = master && !silence.resumed && was_left_running(exam, gap.from.frame) &&
                         gap.length() > 2 * silence.watchdog;
  if (!reaction && !silence.resumed && silence.assumed && !abandoned) {
    return;
  }
  if (reaction) {
    evidence.push_back(*reaction);
  }
  exam.report(
      {.code = "link.watchdog_expired",
       .severity = reaction || abandoned ? Severity::error : Severity::warning,
       .title = master ? "lost its master for longer than its watchdog allows"
                       : "fell silent for longer than the watchdog allows",
       .explanation = sentences(
           {seen, reaction ? fmt::format("{} {}.", reaction->note, exam.clock.when(reaction->at))
                           : "The capture shows no reaction to that."}),
       .advice = master ? std::string(stalled_master_advice)
                        : "Check the device's supply, its connectors and the cable to it.",
       .evidence = std::move(evidence),
       .inferred = silence.assumed});
}

void check_watchdogs(Examination& exam) {
  std::vector<std::pair<Silence, Direction>> silences;
  for (const Supervision& supervision : exam.device.supervisions) {
    for (const Silence& silence : silences_of(exam, supervision)) {
      silences.emplace_back(silence, supervision.timing.direction);
    }
  }
  // An answer follows its request, so a silent master's last frame is not the last of the two.
  std::stable_sort(silences.begin(), silences.end(), [](const auto& a, const auto& b) {
    return a.first.during.from.frame < b.first.during.from.frame;
  });
  FrameNumber explained_until = 0;
  for (const auto& [silence, direction] : silences) {
    if (silence.during.from.frame >= explained_until) {
      report_silence(exam, silence, direction);
      explained_until = silence.during.to.frame;
    }
  }
}

/// The channel that commands a drive every cycle: the busiest of its outputs. Null if there is
/// none.
const Cadence* command_cadence(const Examination& exam) {
  constexpr std::uint64_t fewest_cycles = 20;
  const Drive* drive = exam.subject.drive;
  // Words that are sent only when they change keep no cycle.
  if (drive == nullptr || drive->words.control_cycles < fewest_cycles ||
      drive->words.control_cycles < 4 * drive->words.control.runs().size()) {
    return nullptr;
  }
  const Cadence* busiest = nullptr;
  for (const auto& [id, channel] : exam.device.channels) {
    if (channel.direction == Direction::output &&
        (busiest == nullptr || channel.cadence.cycles > busiest->cycles)) {
      busiest = &channel.cadence;
    }
  }
  return busiest;
}

bool knows_watchdog(const DeviceRecord& device) {
  const auto has_one = [](const Supervision& supervision) {
    return supervision.timing.direction == Direction::output && supervision.timing.watchdog;
  };
  const auto is_told = [](const Finding& fault) {
    return fault.code == "link.watchdog_expired" || fault.code == "link.device_lost";
  };
  return std::any_of(device.supervisions.begin(), device.supervisions.end(), has_one) ||
         std::any_of(device.faults.begin(), device.faults.end(), is_told);
}

/// A trip that comes with the one long pause of a steady master points to a watchdog that the
/// capture does not show being set.
void check_pause(Examination& exam, const Spread& intervals) {
  constexpr int cycles_of_a_pause = 8;
  constexpr std::uint64_t most_like_pauses = 3;
  const Interval& pause = intervals.longest();
  const Duration cycle = intervals.typical();
  const std::vector<StateSpan>& states = exam.subject.drive->states;
  const auto next =
      first_after(states, pause.from.frame, [](auto& span) { return span.during.from; });
  if (pause.length() < cycles_of_a_pause * cycle ||
      intervals.count_longer_than(pause.length() / 2) > most_like_pauses ||
      next == states.begin() || next == states.end() || !is_faulted(next->state)) {
    return;
  }
  // A trip at the very start of the pause is rather what made the master stop.
  const Moment trip = next->during.from;
  if (trip.time < pause.from.time + 2 * cycle ||
      trip.time > pause.to.time + 3 * cycle + reaction_time) {
    return;
  }
  exam.report(
      {.code = "link.watchdog_expired",
       .severity = Severity::error,
       .title = "lost its master, and tripped",
       .explanation = fmt::format(
           "The master sent outputs every {}, then none {} after frame {}. The drive showed a "
           "fault "
           "{}. Its watchdog time is not in the capture, but the pause most likely outlasted it.",
           duration_text(cycle), exam.clock.for_how_long(pause), pause.from.frame,
           exam.clock.when(trip)),
       .advice = std::string(stalled_master_advice),
       .evidence = {{pause.from, "The last data before the silence", true},
                    {pause.to, "The silence ends"},
                    {trip, "The drive trips"}},
       .inferred = true});
}

void check_abandoned(Examination& exam, const Cadence& commands) {
  constexpr int cycles_of_silence = 20;
  const Duration cycle = commands.intervals.typical();
  const Duration least = std::max<Duration>(
      {cycles_of_silence * cycle, 2 * commands.intervals.longest().length(), 3 * reaction_time});
  if (!was_left_running(exam, exam.clock.end().frame) ||
      exam.clock.end().time - exam.device.last_concerned.time < least) {
    return;
  }
  const Interval silence{commands.last, exam.clock.end()};
  exam.report(
      {.code = "link.master_silent",
       .title = "was left running by its master",
       .explanation = fmt::format(
           "The master sent outputs every {}, then none {} after frame {}, while the "
           "capture went on. The drive's watchdog time is not in the capture: it has either "
           "tripped or kept its last command.",
           duration_text(cycle), exam.clock.for_how_long(silence), silence.from.frame),
       .advice = std::string(stalled_master_advice),
       .evidence = {{silence.from, "The last data before the silence", true},
                    {silence.to, "The capture ends"}}});
}

void check_watchdog_off(Examination& exam, const Supervision& supervision) {
  const TimingLearned& timing = supervision.timing;
  if (timing.direction != Direction::output || timing.watchdog != Duration::zero() ||
      !supervision.last || exam.subject.drive == nullptr) {
    return;
  }
  exam.report({.code = "link.watchdog_off",
               .title = "runs with its watchdog switched off",
               .explanation = fmt::format("It was switched off {}. If the master or the cable "
                                          "fails, the drive may keep its last command.",
                                          exam.clock.when(timing.at)),
               .advice = "Switch the watchdog on in the master's configuration of this device.",
               .evidence = {{timing.at, "The watchdog is switched off"}}});
}

/// With no cycle set, the usual one stands in. Nobody promised to keep that, so it is only context.
void check_jitter(Examination& exam, const ChannelRecord& channel,
                  std::optional<Duration> set_cycle) {
  constexpr std::uint64_t fewest_cycles = 50;
  constexpr std::uint64_t late_one_in = 20;
  const Spread& intervals = channel.cadence.intervals;
  const Duration cycle = set_cycle.value_or(intervals.typical());
  const std::uint64_t late = intervals.count_longer_than(cycle * 3 / 2);
  // A capture's own time stamps are good to some tens of microseconds at best.
  if (cycle < std::chrono::microseconds(250) || intervals.count() < fewest_cycles ||
      late * late_one_in < intervals.count()) {
    return;
  }
  const bool master = channel.direction == Direction::output;
  exam.report(
      {.code = "link.jitter",
       .severity = set_cycle ? Severity::warning : Severity::info,
       .title = master ? "gets its outputs irregularly" : "sends its inputs irregularly",
       .explanation = fmt::format(
           "The cycle is {} {}, but {} of {} took more than one and a half times that. They "
           "range from {} to {}. The capturing computer may add to this.",
           set_cycle ? "set to" : "usually", duration_text(cycle), late,
           counted(intervals.count(), "cycle"), duration_text(intervals.shortest()),
           duration_text(intervals.longest().length())),
       .advice = master ? "Give the master's cyclic task real-time priority, lighten it, or "
                          "lengthen the cycle."
                        : "Check the load on the device and on the switches between, or lengthen "
                          "the cycle.",
       .evidence = {{intervals.longest().from, "The longest cycle begins"},
                    {intervals.longest().to, "The longest cycle ends", true}}});
}

}  // namespace

void check_timing(Examination& exam) {
  for (const Supervision& supervision : exam.device.supervisions) {
    check_watchdog_off(exam, supervision);
  }
  if (!exam.clock.measures_gaps()) {
    return;
  }
  check_watchdogs(exam);
  const Cadence* commands = command_cadence(exam);
  if (commands != nullptr && !knows_watchdog(exam.device)) {
    check_pause(exam, commands->intervals);
    check_abandoned(exam, *commands);
  }
  constexpr std::uint64_t many_gaps = 10;
  // Frames that the capture missed would pass for late ones.
  const std::vector<Finding>& faults = exam.subject.network->faults;
  if (std::any_of(faults.begin(), faults.end(), [](const Finding& fault) {
        return fault.code == "capture.dropped" && fault.count >= many_gaps;
      })) {
    return;
  }
  for (const auto& [id, channel] : exam.device.channels) {
    const TimingLearned* timing = exam.device.timing_of(id, channel.direction);
    const std::optional<Duration> cycle = timing != nullptr ? timing->cycle : std::nullopt;
    if (cycle || &channel.cadence == commands) {
      check_jitter(exam, channel, cycle);
    }
  }
}

}  // namespace fieldlens::check
