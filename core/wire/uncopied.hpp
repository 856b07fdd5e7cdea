#pragma once

#include <utility>

namespace fieldlens {

/// A cache that points into its owner. The owner stays a copyable value: its copy gets a new cache.
template <class Cache>
class Uncopied : public Cache {
 public:
  Uncopied() = default;
  Uncopied(const Uncopied& /*original*/) : Cache() {}
  Uncopied(Uncopied&&) noexcept = default;
  Uncopied& operator=(Uncopied other) noexcept {
    Cache::operator=(std::move(other));
    return *this;
  }
};

}  // namespace fieldlens
