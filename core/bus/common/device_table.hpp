#pragma once

#include <optional>
#include <vector>

#include "fieldlens/device/device.hpp"
#include "fieldlens/wire/quick_map.hpp"

namespace fieldlens {

/// A tracker's state for each of its devices, numbered in order of appearance and bounded.
template <class Key, class State>
class DeviceTable {
 public:
  std::optional<DeviceId> find(const Key& key) const {
    const DeviceId* const found = ids_.find(key);
    return found != nullptr ? std::optional(*found) : std::nullopt;
  }

  /// Adds a device that has no key yet. None if the table is full.
  std::optional<DeviceId> add() {
    if (states_.size() == most_devices) {
      return std::nullopt;
    }
    states_.emplace_back();
    return static_cast<DeviceId>(states_.size() - 1);
  }

  /// Makes `key` find that device. A device may have several keys.
  void bind(const Key& key, DeviceId id) {
    if (ids_.size() < 4 * most_devices || ids_.find(key) != nullptr) {
      ids_.add(key) = id;
    }
  }

  std::optional<DeviceId> find_or_add(const Key& key) {
    std::optional<DeviceId> id = find(key);
    if (!id && (id = add())) {
      bind(key, *id);
    }
    return id;
  }

  /// References last until the next device is added.
  State& operator[](DeviceId id) { return states_[id]; }
  const State& operator[](DeviceId id) const { return states_[id]; }
  DeviceId size() const { return static_cast<DeviceId>(states_.size()); }
  auto begin() { return states_.begin(); }
  auto end() { return states_.end(); }
  auto begin() const { return states_.begin(); }
  auto end() const { return states_.end(); }

 private:
  QuickMap<Key, DeviceId> ids_;
  std::vector<State> states_;
};

}  // namespace fieldlens
