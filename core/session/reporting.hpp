#pragma once

#include "fieldlens/session/report.hpp"
#include "fieldlens/session/roster.hpp"

namespace fieldlens::session {

Report make_report(const Analysis& analysis, const Roster& roster);

}  // namespace fieldlens::session
