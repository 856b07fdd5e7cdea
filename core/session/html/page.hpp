#pragma once

#include "fieldlens/session/report.hpp"
#include "fieldlens/session/traces.hpp"

namespace fieldlens {

/// The report as one HTML file with no script and nothing to load. `traces` has reviewed the
/// capture.
std::string to_html(const Report& report, const Traces& traces, std::string_view file);

}  // namespace fieldlens
