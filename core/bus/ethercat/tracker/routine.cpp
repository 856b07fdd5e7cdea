#include "fieldlens/bus/ethercat/tracker/routine.hpp"

namespace fieldlens::ethercat {

void Routine::concern(const Slave& slave) {
  const auto is_same = [&](const Concerned& other) { return other.slave == &slave; };
  if (std::none_of(concerned.rbegin(), concerned.rend(), is_same)) {
    concerned.push_back({&slave, slave.may_hold_drive});
  }
}

bool Routine::run(ByteView frame, std::optional<SystemTime> clock, const Scene& scene) {
  const Moment at = scene.at;
  EventSink& events = scene.events;
  for (const auto& [slave, may_hold_drive] : concerned) {
    if (slave->outdated || slave->may_hold_drive != may_hold_drive) {
      return false;
    }
    events.frame_concerns(slave->id);
  }
  for (const auto& [slave, state_at] : polls) {
    if (state_at && !slave->states.confirm(AlWord::from(frame[*state_at]), at)) {
      return false;
    }
    slave->answered_at = at;
  }
  for (const auto& [watch, changes] : counts) {
    if (watch->changes() != changes) {
      return false;
    }
    watch->confirm(at);
  }
  for (auto& [event, offset, size] : deliveries) {
    event.at = at;
    event.data = frame.subspan(offset, size);
    events.on(event);
  }
  if (clock) {
    for (Slave* slave : receivers) {
      slave->receive_outputs(*clock, at);
    }
  }
  return true;
}

}  // namespace fieldlens::ethercat
