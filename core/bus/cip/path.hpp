#pragma once

#include <optional>
#include <string>

#include "fieldlens/wire/reader.hpp"

namespace fieldlens::cip {

/// What a scanner expects the device to be. Zero matches anything.
struct ElectronicKey {
  std::uint16_t vendor = 0;
  std::uint16_t device_type = 0;
  std::uint16_t product_code = 0;
  std::uint8_t major_revision = 0;
  std::uint8_t minor_revision = 0;
  bool compatible = false;
};

/// What the segments of an EPATH say (CIP volume 1, appendix C).
struct Path {
  std::optional<std::uint32_t> class_id;
  std::optional<std::uint32_t> instance;
  std::optional<std::uint32_t> attribute;
  /// The last two connection points or further instances, in order. In a connection path they are
  /// the assemblies that the target consumes and produces, and `instance` is its configuration.
  std::optional<std::uint32_t> first_point;
  std::optional<std::uint32_t> last_point;
  std::optional<ElectronicKey> key;
  /// In bytes.
  std::size_t configuration_size = 0;
  /// A tag: "Motor.Speed[2]".
  std::string symbol;
  /// The ports and link addresses that lead on from the device that was addressed: "1,0".
  std::string route;

  /// The tag, or class, instance and attribute: "0xA2/31007/5".
  std::string address() const;
  /// As `address`, but with the name of a standard class: "Identity/1/7".
  std::string text() const;
};

/// Whether values of 16 and 32 bits are aligned to words. DeviceNet packs them.
enum class PathFormat : std::uint8_t { padded, packed };

/// Reads a path of `size` bytes. `blamed` is the field that gave the size.
Path read_path(Reader& in, std::size_t size, const Field& blamed,
               PathFormat format = PathFormat::padded);

}  // namespace fieldlens::cip
