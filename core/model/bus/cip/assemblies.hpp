#pragma once

#include <map>

#include "fieldlens/model/machine/device.hpp"

namespace fieldlens::model::cip {

/// The output and the input assembly that carry a device's telegram.
class Assemblies {
 public:
  explicit Assemblies(const Device& device) : device_(&device) {}

  /// A placeholder where the manual gives none.
  std::uint32_t instance(Direction direction) const;

  /// In bytes: what its drives need, without values that are yet to be mapped.
  std::size_t usual_size(Direction direction) const;
  std::size_t full_size(Direction direction) const { return side(direction).size; }
  /// A telegram of variable length may end after any of its values.
  bool can_have(Direction direction, std::size_t size) const;

  const Layout& layout(Direction direction, std::size_t size);
  /// Call after a parameter was written, which may have changed the mapping.
  void forget_layouts() { layouts_.clear(); }

 private:
  const catalog::TelegramSide& side(Direction direction) const;
  bool is_variable() const;

  const Device* device_;
  std::map<std::pair<Direction, std::size_t>, std::shared_ptr<const Layout>> layouts_;
};

}  // namespace fieldlens::model::cip
