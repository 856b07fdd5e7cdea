#pragma once

#include "fieldlens/catalog/described_type.hpp"
#include "fieldlens/model/machine/drive.hpp"
#include "fieldlens/model/machine/wiring.hpp"

namespace fieldlens::model {

/// The drives behind one interface, and how they are set up.
struct Rack {
  Rack(catalog::DeviceDescription described, std::size_t axes);
  Rack(const Rack&) = delete;
  Rack& operator=(const Rack&) = delete;

  /// Makes the drives anew, with their settings kept. False if the profile has no model.
  bool use_profile(const std::string& id);
  /// Call after a change of `setup`.
  void renew_type();
  catalog::ParameterBook book() const { return {description, setup}; }

  /// With its placeholders.
  catalog::DeviceDescription description;
  Wiring wiring;
  catalog::Setup setup;
  std::optional<catalog::DescribedType> type;
  std::vector<std::unique_ptr<Drive>> drives;
  LinkState link = LinkState::offline;
  Duration now{};
};

/// Without a description, nothing tells a drive from others of its profile.
DriveTraits traits_of(const catalog::DeviceDescription* description, std::string_view profile);

/// The nearest value that this many bits hold. With `wraps` it runs over, as a position does.
std::uint64_t to_raw(double number, std::uint32_t bits, NumberType type, bool wraps = false);
double from_raw(std::uint64_t raw, std::uint32_t bits, NumberType type);

}  // namespace fieldlens::model
