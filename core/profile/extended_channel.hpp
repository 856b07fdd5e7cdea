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

}  // namespace fieldlens
