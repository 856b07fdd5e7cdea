#pragma once

#include "fieldlens/device/events.hpp"

namespace fieldlens::cip {

/// What the standard says about an attribute of an object's instances.
struct Attribute {
  enum class Type : std::uint8_t { unsigned_integer, signed_integer, short_string, bytes };

  std::uint16_t class_id;
  std::uint16_t number;
  std::string_view name;
  /// In bytes; 0 if it varies.
  std::uint8_t size = 0;
  Type type = Type::unsigned_integer;
  std::string_view unit = {};
  Role role = Role::none;
};

/// Null for a vendor's attribute, and for those of a class itself, which are in instance 0.
const Attribute* find_attribute(const ParameterKey& key);

/// The value that `data` spells. Without an `attribute`, data of an integer's size is one.
ParameterValue attribute_value(const Attribute* attribute, ByteView data);

}  // namespace fieldlens::cip
