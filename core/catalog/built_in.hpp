#pragma once

#include <span>
#include <string_view>
#include <vector>

#include "fieldlens/catalog/description.hpp"

namespace fieldlens::catalog {

/// A file of core/catalog/devices. Those under "parts/" are for others to include.
struct BuiltInFile {
  std::string_view path;
  std::string_view text;
};

/// Defined by the build.
std::span<const BuiltInFile> built_in_files();

/// Every built-in model on each of its buses, read when first asked for.
const std::vector<DeviceDescription>& built_in_devices();

}  // namespace fieldlens::catalog
