#include "fieldlens/device/device_type.hpp"

namespace fieldlens {

const DeviceType& DeviceType::unknown() {
  static const DeviceType type;
  return type;
}

const DeviceDirectory& DeviceDirectory::empty() {
  static const DeviceDirectory directory;
  return directory;
}

}  // namespace fieldlens
