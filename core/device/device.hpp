#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <optional>
#include <string>

#include "fieldlens/device/origin.hpp"

namespace fieldlens {

/// A tracker's own number for one of its devices, below `most_devices`.
using DeviceId = std::uint32_t;
constexpr DeviceId most_devices = 4096;

/// A tracker's own number for one stream of a device's process data: a PDO, a sync manager.
using ChannelId = std::uint32_t;

/// The drive profile a device follows.
struct ProfileClaim {
  /// Empty for a device that is known not to be a drive.
  std::string id;
  Origin origin = Origin::wire;
  /// Why the profile is only supposed, as a sentence; for `Origin::inferred`.
  std::string assumption;
};

/// Who a device is. Whatever is unknown is left empty.
struct Identity {
  /// As the user types it: "1", "0x1001".
  std::optional<std::string> address;
  std::optional<std::string> name;
  std::optional<std::uint32_t> vendor_id;
  std::optional<std::uint32_t> product_id;
  std::optional<std::uint32_t> revision;
  std::optional<std::string> serial_number;
  std::optional<std::string> model;
  std::optional<ProfileClaim> profile;
  /// Other addresses by which the user or a device file may name it: "192.0.2.6",
  /// "00:00:5e:00:53:06".
  std::optional<std::string> ip_address;
  std::optional<std::string> mac_address;
  /// The values seen of the parameters that select its profile or map its process data.
  std::map<std::string, std::uint64_t> settings;

  /// Takes over what `newer` knows.
  void update(const Identity& newer);
};

/// A device's communication state, in terms that fit every bus.
enum class LinkState : std::uint8_t {
  offline,
  starting,
  /// Parameters can be exchanged, process data cannot.
  configuring,
  /// Inputs are sent, outputs are ignored.
  inputs_only,
  operational,
  stopped,
};

constexpr std::string_view to_string(LinkState state) {
  constexpr std::array<std::string_view, 6> names{"offline",     "starting",    "configuring",
                                                  "inputs_only", "operational", "stopped"};
  return names[static_cast<std::size_t>(state)];
}

/// An error or status number with its meaning.
struct Code {
  std::uint32_t value = 0;
  /// As the standard or manual writes it: "0x001D".
  std::string spelling;
  /// In lower case, to continue a sentence.
  std::string text;

  /// "invalid output configuration (0x001D)".
  std::string described() const { return spelling.empty() ? text : text + " (" + spelling + ")"; }
};

}  // namespace fieldlens
