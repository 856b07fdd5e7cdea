#pragma once

#include "fieldlens/capture/text/log_clock.hpp"

namespace fieldlens::capture {

/// Finds the first time stamp in a line of no fixed form, and blanks out every date and time so
/// that their digits are not taken for bytes. `unit` is that of a number that names none.
std::optional<LoggedTime> extract_time(std::string& line, std::optional<Duration> unit);

}  // namespace fieldlens::capture
