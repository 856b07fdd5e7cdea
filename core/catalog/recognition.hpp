#pragma once

#include <deque>

#include "fieldlens/catalog/assignment.hpp"
#include "fieldlens/catalog/profile_choice.hpp"

// Which descriptions are those of a device on the wire.

namespace fieldlens::catalog {

using Descriptions = std::vector<const DeviceDescription*>;

/// The descriptions of one device: its model first, then the vendors' files that fit it.
struct Recognised {
  Descriptions descriptions;
  ProfileEvidence evidence;

  void add(const DeviceDescription& description, Origin origin, const std::string& doubt);
};

/// `assigned` is the model that the user gave this device, if any.
Recognised recognise(const Descriptions& known, std::string_view bus, const Identity& identity,
                     const DeviceDescription* assigned, const std::deque<Assignment>& assignments);

/// Has shown nothing by which a built-in model is known.
bool is_anonymous(const Identity& identity);

/// The built-in models that a device may be.
std::vector<std::string_view> built_in_matches(std::string_view bus, const Identity& identity);

}  // namespace fieldlens::catalog
