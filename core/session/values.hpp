#pragma once

#include "fieldlens/device/events.hpp"

namespace fieldlens {

/// A number with no exponent and no rounding noise: "50", "-12.25".
std::string number_text(double value);

/// The value of an access as people read it, scaled and with its unit or meaning: "10 s".
std::string value_text(const ParameterAccessed& access);

/// Why an access failed, an answer that never came included. None if it succeeded.
std::optional<Code> failure_of(const ParameterAccessed& access);

}  // namespace fieldlens
