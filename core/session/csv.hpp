#pragma once

#include "fieldlens/session/observer.hpp"

namespace fieldlens {

constexpr std::string_view signals_csv_heading = "time_s,device,signal,value,unit";

/// One row, with no line end. Without time stamps, the time is left empty.
std::string to_csv(const SignalChange& change, bool timed);

/// Text as one cell that no spreadsheet takes for a formula.
std::string csv_cell(std::string_view text);

}  // namespace fieldlens
