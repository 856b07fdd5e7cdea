#include "fieldlens/bus/ethercat/tracker/routines.hpp"

namespace fieldlens::ethercat {
namespace {

constexpr std::size_t most_kinds = 64;

bool plan_for_station(const Datagram& datagram, const Passage& passage, ByteView frame,
                      Segment& segment, Routine& routine) {
  Slave* const slave = segment.at_station(datagram.slave());
  if (slave == nullptr) {
    return false;
  }
  if (passage.returning) {
    const MemoryAccess read{datagram.offset(), datagram.data};
    const bool asks_state = read.address == reg::al_status.address && read.covers(reg::al_status) &&
                            read.end() <= reg::al_status_code.end();
    const bool asks_mailbox = read.address == reg::input_mailbox_status.address &&
                              read.end() == reg::input_mailbox_status.end();
    const bool is_settled = slave->states.is_settled() && !slave->setup_unchecked;
    if (datagram.command != Command::fprd || datagram.working_counter != 1 || slave->lost ||
        !(asks_mailbox || (asks_state && is_settled))) {
      return false;
    }
    const auto offset = static_cast<std::size_t>(datagram.data.data() - frame.data());
    routine.polls.push_back({slave, asks_state ? std::optional(offset) : std::nullopt});
  }
  routine.concern(*slave);
  return true;
}

/// Of the first stretch of datagrams that are routine.
[[gnu::noinline]] Routine routine_of(ByteView frame, const Passage& passage, Segment& segment,
                                     ProcessImage& image) {
  Routine routine{.edition = segment.edition(), .frame_size = frame.size()};
  for (ByteView rest = frame; !rest.empty();) {
    const Datagram datagram = take_datagram(rest);
    const bool is_planned = datagram.addressing() == Addressing::logical
                                ? image.plan(datagram, passage, frame, segment, routine)
                                : datagram.addressing() == Addressing::station &&
                                      plan_for_station(datagram, passage, frame, segment, routine);
    if (!is_planned && routine.from < routine.to) {
      break;
    }
    routine.to = frame.size() - rest.size();
    routine.from = is_planned ? routine.from : routine.to;
  }
  return routine;
}

}  // namespace

Routine* Routines::of(const Outline& outline, const Passage& passage, Segment& segment,
                      ProcessImage& image) {
  const std::uint64_t key =
      outline.shape << 2 | (passage.returning ? 2 : 0) | (passage.sent_at ? 1 : 0);
  Kind* const kind = kinds_.find(key);
  if (kind == nullptr || kind->seen_in_edition != segment.edition()) {
    if (kind == nullptr && kinds_.size() == most_kinds) {
      kinds_ = {};
    }
    kinds_.add(key).seen_in_edition = segment.edition();
    return nullptr;
  }
  Routine& routine = kind->routine;
  if (routine.edition != segment.edition() || routine.frame_size != outline.datagrams.size()) {
    routine = routine_of(outline.datagrams, passage, segment, image);
  }
  return &routine;
}

}  // namespace fieldlens::ethercat
