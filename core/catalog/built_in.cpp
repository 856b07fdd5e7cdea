#include "fieldlens/catalog/built_in.hpp"

#include <iterator>
#include <mutex>

#include "fieldlens/catalog/json/device_file.hpp"

namespace fieldlens::catalog {
namespace {

/// The tests see to it that each file can be read, and is named after its model.
std::vector<DeviceDescription> devices_in(const BuiltInFile& file, Extent extent) {
  Result<DescribedDevices> read = read_device_file(file.path, as_bytes(file.text), extent);
  return read ? std::move(read->devices) : std::vector<DeviceDescription>();
}

std::vector<DeviceDescription> read_all(Extent extent) {
  std::vector<DeviceDescription> all;
  for (const BuiltInFile& file : built_in_files()) {
    if (!file.model().empty()) {
      std::vector<DeviceDescription> devices = devices_in(file, extent);
      std::move(devices.begin(), devices.end(), std::back_inserter(all));
    }
  }
  return all;
}

}  // namespace

const std::vector<DeviceDescription>& built_in_identities() {
  static const std::vector<DeviceDescription> identities = read_all(Extent::identity);
  return identities;
}

std::span<const DeviceDescription> built_in_model(std::string_view model) {
  static std::mutex mutex;
  static std::map<std::string_view, std::vector<DeviceDescription>> read;
  for (const BuiltInFile& file : built_in_files()) {
    if (!model.empty() && file.model() == model) {
      const std::scoped_lock lock(mutex);
      std::vector<DeviceDescription>& devices = read[file.path];
      if (devices.empty()) {
        devices = devices_in(file, Extent::whole);
      }
      return devices;
    }
  }
  return {};
}

const std::vector<DeviceDescription>& built_in_devices() {
  static const std::vector<DeviceDescription> devices = read_all(Extent::whole);
  return devices;
}

}  // namespace fieldlens::catalog
