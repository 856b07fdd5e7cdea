#pragma once

#include "fieldlens/bus/profinet/codec/connect.hpp"
#include "fieldlens/model/bus/pi/channel.hpp"
#include "fieldlens/model/bus/profinet/frames.hpp"

// How a device's telegrams are spread over slots and subslots. No manual gives ident numbers, so
// but for those of PROFIdrive they are placeholders, and a controller may expect any others.

namespace fieldlens::model::profinet {

constexpr pn::Subslot device_access_point{.slot = 0, .subslot = 1};
constexpr std::uint16_t interface_subslot = 0x8000;

struct Submodule : pn::ExpectedSubmodule {
  /// The telegram that its data is a part of, and where. None if its data is not used.
  std::optional<std::size_t> channel;
  pi::Sizes offsets{};
};

/// What is plugged in a device.
struct Assembly {
  std::vector<pi::Channel> channels;
  /// In the order of their slots.
  std::vector<Submodule> submodules;
  /// Against what a controller expects.
  pn::ModuleDiff differences;

  /// Null if there is none.
  const Submodule* find(const pn::Subslot& address) const;
  const Submodule* first_in(std::uint16_t slot) const;
};

/// With the device's own telegram.
Assembly usual_assembly(const Device& device);

/// What the device plugs to meet a controller's wishes as far as it can.
Assembly assembly_for(const Device& device, std::vector<pn::ExpectedSubmodule> expected);

}  // namespace fieldlens::model::profinet
