// link.watchdog_expired, .watchdog_off and .jitter, and gaps that only the capture has.

#include <fmt/core.h>

#include "fieldlens/check/checks.hpp"
#include "fieldlens/wire/text.hpp"

namespace fieldlens::check {
namespace {

using Silence = Supervision::Silence;

/// How long after a silence its effect may first show.
constexpr Duration effect_shows_within = std::chrono::seconds(2);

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

/// The silences of a supervision, with the one that the capture ends in.
std::vector<Silence> silences_of(const Examination& exam, const Supervision& supervision) {
  std::vector<Silence> silences = supervision.silences;
  const Duration watchdog = supervision.timing.watchdog.value_or(Duration::zero());
  if (supervision.last && watchdog > Duration::zero()) {
    silences.push_back({{*supervision.last, exam.subject.network->last_frame}, watchdog, false});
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
  if (!reaction && !silence.resumed && silence.assumed) {
    return;
  }
  if (reaction) {
    evidence.push_back(*reaction);
  }
  exam.report(
      {.code = "link.watchdog_expired",
       .severity = reaction ? Severity::error : Severity::warning,
       .title = master ? "lost its master for longer than its watchdog allows"
                       : "fell silent for longer than the watchdog allows",
       .explanation = sentences(
           {seen, reaction ? fmt::format("{} {}.", reaction->note, exam.clock.when(reaction->at))
                           : "The capture shows no reaction to that."}),
       .advice = master ? "Find what stalls the master: a blocking call in its cyclic task, a task "
                          "of higher priority, a stop, or its cable. Lengthen the watchdog only if "
                          "the machine can bear it."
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

void check_jitter(Examination& exam, const ChannelRecord& channel, Duration cycle) {
  constexpr std::uint64_t fewest_cycles = 50;
  constexpr std::uint64_t late_one_in = 20;
  const Spread& intervals = channel.cadence.intervals;
  const std::uint64_t late = intervals.count_longer_than(cycle * 3 / 2);
  // A capture's own time stamps are good to some tens of microseconds at best.
  if (cycle < std::chrono::microseconds(250) || intervals.count() < fewest_cycles ||
      late * late_one_in < intervals.count()) {
    return;
  }
  const bool master = channel.direction == Direction::output;
  exam.report(
      {.code = "link.jitter",
       .title = master ? "gets its outputs irregularly" : "sends its inputs irregularly",
       .explanation = fmt::format(
           "The cycle is set to {}, but {} of {} took more than one and a half times that. They "
           "range from {} to {}. The capturing computer may add to this.",
           duration_text(cycle), late, counted(intervals.count(), "cycle"),
           duration_text(intervals.shortest()), duration_text(intervals.longest().length())),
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
  for (const auto& [id, channel] : exam.device.channels) {
    const TimingLearned* timing = exam.device.timing_of(id, channel.direction);
    if (timing != nullptr && timing->cycle) {
      check_jitter(exam, channel, *timing->cycle);
    }
  }
}

}  // namespace fieldlens::check
