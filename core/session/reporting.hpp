#pragma once

#include "fieldlens/session/report.hpp"
#include "fieldlens/session/roster.hpp"

namespace fieldlens::session {

/// `unused_assignments` are what the user said of devices that are not in the capture.
Report make_report(const Analysis& analysis, const Roster& roster,
                   const std::vector<std::string>& unused_assignments);

}  // namespace fieldlens::session
