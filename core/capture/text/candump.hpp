#pragma once

#include "fieldlens/capture/text/can_log.hpp"

namespace fieldlens::capture {

/// The output of can-utils' candump: `(1.5) can0 181#3702` and `1.5 can0 181 [2] 37 02`, where the
/// time is optional.
class CandumpSyntax final : public CanLogSyntax {
 public:
  ParsedLine parse(std::string_view line) override;
};

}  // namespace fieldlens::capture
