#include "fieldlens/record/network_record.hpp"

namespace fieldlens {

const Layout* ChannelRecord::layout_at(FrameNumber frame) const {
  const auto after = std::partition_point(
      layouts.begin(), layouts.end(), [&](const LayoutInUse& use) { return use.from <= frame; });
  return after == layouts.begin() ? nullptr : std::prev(after)->layout.get();
}

const LinkChanged* DeviceRecord::link_at(FrameNumber frame) const {
  const auto after =
      std::partition_point(link_states.begin(), link_states.end(),
                           [&](const LinkChanged& change) { return change.at.frame <= frame; });
  return after == link_states.begin() ? nullptr : &*std::prev(after);
}

const TimingLearned* DeviceRecord::timing_of(ChannelId channel, Direction direction) const {
  const TimingLearned* found = nullptr;
  for (const Supervision& supervision : supervisions) {
    const TimingLearned& timing = supervision.timing;
    if (timing.direction == direction &&
        (timing.channel == channel || (!timing.channel && found == nullptr))) {
      found = &timing;
    }
  }
  return found;
}

}  // namespace fieldlens
