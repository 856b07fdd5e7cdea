#pragma once

#include "fieldlens/model/machine/device.hpp"

namespace fieldlens::model::profibus {

/// What the user data of Set_Prm tells a drive to do without valid outputs. A description gives
/// the places of these values by name. The defaults hold for a device that has none.
struct FailSafe {
  enum class Mode : std::uint8_t { stop, keep_last, use_values };

  /// While the master is in Clear.
  Mode mode = Mode::stop;
  /// The words of process data for `Mode::use_values`.
  Bytes values;
  /// Outputs that are all zeros are passed over.
  bool ignores_zeros = false;
  /// From the end of data exchange until the drive reacts; none if it never does.
  std::optional<Duration> cut_off = Duration::zero();
};

/// None if the device refuses the data.
std::optional<FailSafe> read_fail_safe(const catalog::DeviceDescription& description,
                                       ByteView user_data);

/// User data that enables DP-V1, and has the drive stop in Clear and react to a lost master.
Bytes usual_user_data(const catalog::DeviceDescription& description);

}  // namespace fieldlens::model::profibus
