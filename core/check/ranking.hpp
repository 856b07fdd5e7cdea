#pragma once

#include "fieldlens/check/diagnosis.hpp"

namespace fieldlens::check {

/// Hangs consequences under their causes, and orders the stories by how much they matter.
std::vector<RankedFinding> ranked(std::vector<RankedFinding> findings,
                                  std::span<const Subject> subjects);

}  // namespace fieldlens::check
