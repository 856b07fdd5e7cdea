#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <vector>

#include "fieldlens/wire/moment.hpp"

namespace fieldlens {

enum class Severity : std::uint8_t {
  /// Stopped the machine, or will.
  error,
  /// Deserves a look.
  warning,
  /// Context.
  info,
};

constexpr std::string_view to_string(Severity severity) {
  constexpr std::array<std::string_view, 3> names{"error", "warning", "info"};
  return names[static_cast<std::size_t>(severity)];
}

/// A frame that proves a finding, and what to see in it.
struct Evidence {
  Moment at;
  std::string note;
  /// The frame to open first. If none is marked, that is the first one.
  bool key = false;
};

/// What went wrong and what to do about it.
struct Finding {
  /// Static text; docs/findings.md lists the codes.
  std::string_view code;
  Severity severity = Severity::warning;
  /// For a device, this continues its name: "refused SAFE-OP". No full stop.
  std::string title;
  std::string explanation;
  std::string advice;
  /// In the order of the story.
  std::vector<Evidence> evidence;
  std::uint64_t count = 1;
  /// Rests on something that was supposed, not seen.
  bool inferred = false;
};

/// Counts `repeat` in the finding that has its code and title. Returns false if there is none.
bool fold_into(std::vector<Finding>& findings, const Finding& repeat);

}  // namespace fieldlens
