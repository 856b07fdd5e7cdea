#pragma once

#include <memory>
#include <optional>

#include "fieldlens/device/layout.hpp"

// The I/O assemblies of the AC and DC drive profiles (CIP volume 1, chapter 6).

namespace fieldlens::cip {

constexpr std::string_view basic_drive_profile = "cip_ac_drive_basic";
constexpr std::string_view extended_drive_profile = "cip_ac_drive";

/// A control or status word, a speed, and in the larger ones a torque.
struct DriveAssembly {
  std::uint32_t instance;
  Direction direction;
  std::size_t size;
  /// Has the bits for reverse and network control, and the drive state.
  bool extended;

  /// Speeds count in rpm divided by two to the power of `speed_scale`.
  std::shared_ptr<const Layout> layout(Origin origin, int speed_scale) const;
};

/// Null if the profile has no such assembly.
const DriveAssembly* find_drive_assembly(std::optional<std::uint32_t> instance,
                                         Direction direction);

/// The input assembly, 70 or 71, that a drive's data looks like; none if neither.
std::optional<std::uint32_t> guess_input_assembly(ByteView data);

/// Each output assembly of the profile goes with the input assembly this much above it.
constexpr std::uint32_t input_assembly_offset = 50;

}  // namespace fieldlens::cip
