#include "fieldlens/catalog/built_in.hpp"

#include <iterator>

#include "fieldlens/catalog/json/device_file.hpp"

namespace fieldlens::catalog {
namespace {

std::vector<DeviceDescription> read_built_in_devices() {
  std::vector<DeviceDescription> devices;
  for (const BuiltInFile& file : built_in_files()) {
    if (file.path.starts_with("parts/")) {
      continue;
    }
    // The tests see to it that each of them can be read.
    if (Result<DescribedDevices> read = read_device_file(file.path, as_bytes(file.text))) {
      std::move(read->devices.begin(), read->devices.end(), std::back_inserter(devices));
    }
  }
  return devices;
}

}  // namespace

const std::vector<DeviceDescription>& built_in_devices() {
  static const std::vector<DeviceDescription> devices = read_built_in_devices();
  return devices;
}

}  // namespace fieldlens::catalog
