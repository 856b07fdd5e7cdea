#pragma once

#include <cstdint>
#include <span>
#include <string_view>

namespace fieldlens {

/// One row of a value table.
struct NamedValue {
  std::uint32_t value;
  std::string_view name;
};

using ValueNames = std::span<const NamedValue>;

constexpr std::string_view name_of(ValueNames names, std::uint64_t value,
                                   std::string_view otherwise = {}) {
  for (const NamedValue& named : names) {
    if (named.value == value) {
      return named.name;
    }
  }
  return otherwise;
}

enum class Format : std::uint8_t {
  decimal,
  signed_decimal,
  hex,
  flag,
  bytes,
  text,
  mac,
  ipv4,
  group
};

/// Describes a field of a message. `name` is Wireshark's where it has one, with the same values.
struct Field {
  std::string_view name;
  std::string_view label;
  Format format = Format::decimal;
  ValueNames names = {};
  /// For a field that is some bits of a word: which ones.
  std::uint32_t mask = 0;
};

constexpr Field flag_field(std::string_view name, std::string_view label, std::uint32_t mask) {
  return {name, label, Format::flag, {}, mask};
}

constexpr Field bits_field(std::string_view name, std::string_view label, std::uint32_t mask,
                           ValueNames names = {}) {
  return {name, label, Format::decimal, names, mask};
}

using FieldList = std::span<const Field* const>;

}  // namespace fieldlens
