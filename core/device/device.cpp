#include "fieldlens/device/device.hpp"

namespace fieldlens {

void Identity::update(const Identity& newer) {
  const auto take = [](auto& known, const auto& learned) {
    if (learned) {
      known = learned;
    }
  };
  take(address, newer.address);
  take(name, newer.name);
  take(vendor_id, newer.vendor_id);
  take(product_id, newer.product_id);
  take(revision, newer.revision);
  take(serial_number, newer.serial_number);
  take(model, newer.model);
  take(ip_address, newer.ip_address);
  take(mac_address, newer.mac_address);
  for (const auto& [setting, value] : newer.settings) {
    settings[setting] = value;
  }

  // The user's word stands, and a guess never replaces knowledge.
  const bool settled =
      profile && newer.profile && profile->origin != newer.profile->origin &&
      (profile->origin == Origin::user || newer.profile->origin == Origin::inferred);
  if (!settled) {
    take(profile, newer.profile);
  }
}

}  // namespace fieldlens
