#pragma once

#include "fieldlens/device/events.hpp"

namespace fieldlens {

/// The parameter channel in Emotron's Extended process data: two words each way, which are the same
/// on every bus. Feed it the signals with the roles `extended_request` and `extended_answer`. It
/// allocates nothing while they repeat.
class ExtendedChannel {
 public:
  void request(std::uint64_t raw, Moment at);

  /// The access that this answer ends, if it does. A request that is held counts once.
  std::optional<ParameterAccessed> answer(std::uint64_t raw, Moment at, DeviceId device,
                                          const DeviceType& type);

 private:
  std::uint32_t request_ = 0;
  /// Set while the request is open.
  std::optional<Moment> requested_at_;
  std::uint32_t answer_ = 0;
};

/// The Extended channels of one network's devices, found by the roles in their layouts.
class ExtendedChannels {
 public:
  void learn(const LayoutLearned& event);

  /// Whether any layout has one. If not, `take` need not be called.
  bool any() const { return !halves_.empty(); }

  /// The access that this cycle ends, if it does.
  std::optional<ParameterAccessed> take(const ProcessData& cycle, const DeviceType& type);

 private:
  std::map<std::pair<DeviceId, ChannelId>, Signal> halves_;
  std::map<DeviceId, ExtendedChannel> channels_;
};

}  // namespace fieldlens
