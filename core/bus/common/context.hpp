#pragma once

#include <vector>

#include "fieldlens/device/device_type.hpp"

namespace fieldlens {

/// What the user said about the buses.
struct BusOptions {
  /// TCP and UDP ports that carry Modbus, beside 502 and those found by content.
  std::vector<std::uint16_t> modbus_ports;
};

/// What a tracker is given. What it points to outlives the tracker and its copies.
struct TrackerContext {
  std::string_view bus;
  const DeviceDirectory* directory = &DeviceDirectory::empty();
  BusOptions options;
};

}  // namespace fieldlens
