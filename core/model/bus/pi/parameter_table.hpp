#pragma once

#include <utility>

#include "fieldlens/model/machine/device.hpp"

namespace fieldlens::model::pi {

/// A device's parameters as its adapter shows them.
class ParameterTable {
 public:
  explicit ParameterTable(Device& device) : device_(&device) {}

  Device& device() const { return *device_; }

  /// Sets a value that only the adapter knows, such as its address. It shows if the device has
  /// such a PNU.
  void provide(std::uint32_t pnu, Value value) { provided_[pnu] = std::move(value); }

  std::variant<Value, Refusal> read(const ParameterKey& key) const;
  std::optional<Refusal> write(const ParameterKey& key, const Value& value);

  /// Whether a write has succeeded since the last call.
  bool take_change() { return std::exchange(has_changed_, false); }

 private:
  Device* device_;
  std::map<std::uint32_t, Value> provided_;
  bool has_changed_ = false;
};

/// PROFIdrive's error number, for the PKW channel and base mode alike.
std::uint16_t error_number(Refusal refusal);

/// A value as base mode and records carry it.
Bytes bytes_of(const Value& value);

/// Takes the bytes as text if the parameter at `key` holds text, else as a number.
Value value_from(ByteView bytes, const ParameterTable& table, const ParameterKey& key);

}  // namespace fieldlens::model::pi
