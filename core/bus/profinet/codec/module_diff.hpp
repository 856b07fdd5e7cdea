#pragma once

#include <vector>

#include "fieldlens/bus/profinet/codec/addresses.hpp"

namespace fieldlens::profinet {

/// How what is plugged compares with what the controller expects.
enum class Fit : std::uint8_t { proper, substitute, wrong, missing };

/// Whether a submodule serves this connection.
enum class Ownership : std::uint8_t { own, not_ready, locked, other_controller, supervisor };

struct SubmoduleDifference {
  std::uint16_t subslot = 0;
  /// Of the submodule that is plugged.
  std::uint32_t ident = 0;
  Fit fit = Fit::proper;
  Ownership ownership = Ownership::own;
  /// It has a diagnosis to be read.
  bool faulty = false;
};

struct ModuleDifference {
  std::uint32_t api = 0;
  std::uint16_t slot = 0;
  /// Of the module that is plugged.
  std::uint32_t ident = 0;
  Fit fit = Fit::proper;
  std::vector<SubmoduleDifference> submodules;
};

/// Where a device is not as the controller configured it.
using ModuleDiff = std::vector<ModuleDifference>;

/// Reads the content of a ModuleDiffBlock. Empty if it is malformed.
ModuleDiff read_module_diff(Reader& in);

FieldList module_diff_fields();

}  // namespace fieldlens::profinet
