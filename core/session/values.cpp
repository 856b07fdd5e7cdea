#include "fieldlens/session/values.hpp"

#include <fmt/core.h>

#include <cmath>

namespace fieldlens {

std::string number_text(double value) {
  constexpr double largest_exact = 1e15;
  const bool is_whole = std::abs(value) < largest_exact && value == std::floor(value);
  return is_whole ? fmt::format("{}", static_cast<std::int64_t>(value))
                  : fmt::format("{:.10g}", value);
}

std::string value_text(const ParameterAccessed& access) {
  const std::optional<double> number = as_number(access.value);
  if (number && !access.meaning.empty()) {
    return fmt::format("{} ({})", number_text(*number), access.meaning);
  }
  if (!number || (access.scale == 1 && access.unit.empty())) {
    return to_string(access.value);
  }
  // A step of 0.01 shows as two decimals, as on the drive's own display.
  const double decimals = access.scale > 0 ? -std::log10(access.scale) : 0;
  const bool is_decimal_step = decimals > 0.5 && std::abs(decimals - std::round(decimals)) < 1e-9;
  const double scaled = *number * access.scale;
  return (is_decimal_step ? fmt::format("{:.{}f}", scaled, std::lround(decimals))
                          : number_text(scaled)) +
         (access.unit.empty() ? "" : " " + access.unit);
}

std::optional<Code> failure_of(const ParameterAccessed& access) {
  if (access.error || access.ending == ParameterAccessed::Ending::answered) {
    return access.error;
  }
  return Code{.text = access.ending == ParameterAccessed::Ending::timed_out ? "no answer"
                                                                            : "cancelled"};
}

}  // namespace fieldlens
