#pragma once

#include "fieldlens/catalog/setup.hpp"

namespace fieldlens::catalog {

/// What tells a device's profile, strongest first.
struct ProfileEvidence {
  /// Null if the user said nothing of the device.
  const Setup* user = nullptr;
  const Identity* seen = nullptr;
  /// Null if no description lists profiles.
  const DeviceDescription* description = nullptr;
  /// How the description came to be the device's, and why that may be wrong.
  Origin description_origin = Origin::description;
  std::string doubt;
};

/// The claim's id may be that of an option which is not decoded, or `no_profile`.
std::optional<ProfileClaim> choose_profile(const ProfileEvidence& evidence);

}  // namespace fieldlens::catalog
