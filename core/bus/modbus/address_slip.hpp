#pragma once

#include "fieldlens/bus/modbus/access_plan.hpp"
#include "fieldlens/device/finding.hpp"
#include "fieldlens/profile/drive_profile.hpp"

// Manuals count registers from 1 and the wire counts from 0, so clients often miss by one. Only a
// known device type can make that evident.

namespace fieldlens::modbus {

/// Explains a range that was refused as an illegal address, if it just misses one the type names.
std::optional<Finding> explain_refused_range(const DeviceType& type, const Range& range,
                                             Moment requested_at, Moment refused_at);

/// Watches for control words that land next to the control word's register.
class StrayControlWords {
 public:
  void add(Moment at, const AccessPlan& plan, const Range& range, ByteView values,
           const DriveProfile& profile);

  /// Only the end settles it: a drive that did get its control word was not missed.
  std::optional<Finding> verdict(const DeviceType& type) const;

 private:
  struct Site {
    std::uint32_t address = 0;
    Moment first_command;
    std::uint32_t first_word = 0;
    /// Writes of the profile's stop and run words, of other words that differ from those only in
    /// their low bits, and of other values but zero.
    std::uint64_t commands = 0;
    std::uint64_t similar = 0;
    std::uint64_t others = 0;
    /// Whether the client's words changed, or came in a block, as commands do.
    bool patterned = false;
  };

  /// Below the control word, the control word, and above it.
  std::array<Site, 3> sites_;
};

}  // namespace fieldlens::modbus
