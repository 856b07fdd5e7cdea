#pragma once

#include <array>
#include <memory>

#include "fieldlens/profile/profidrive/parameters.hpp"

namespace fieldlens::profidrive {

/// What PNU 915 and 916 were seen to assign to the words of process data (PZD).
class PzdNames {
 public:
  /// Returns whether the access changed an assignment.
  bool learn(const Access& access);

  /// `layout` with its assigned words named. Words that have a role keep it.
  std::shared_ptr<const Layout> apply(std::shared_ptr<const Layout> layout, Direction direction,
                                      bool has_pkw, const DeviceType& type) const;

 private:
  /// By subindex; 0 where nothing is assigned or known.
  using Assignments = std::array<std::uint16_t, 33>;

  Assignments outputs_{};
  Assignments inputs_{};
};

}  // namespace fieldlens::profidrive
