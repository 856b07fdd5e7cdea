#pragma once

#include "fieldlens/capture/can/can_log.hpp"

namespace fieldlens::capture {

/// The output of can-utils' candump: `(1.5) can0 181#3702` and `(1.5) can0 181 [2] 37 02`, with any
/// kind of time or none, direction and flags, binary data, and ASCII or error details.
class CandumpSyntax final : public CanLogSyntax {
 public:
  ParsedLine parse(std::string_view line) override;

 private:
  bool after_error_frame_ = false;
};

}  // namespace fieldlens::capture
