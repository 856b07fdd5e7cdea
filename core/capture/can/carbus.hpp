#pragma once

#include "fieldlens/capture/can/can_log.hpp"

namespace fieldlens::capture {

/// The trace of CarBus Analyzer and CAN-Hacker, which is called .trc too: an `@ TEXT @` line, then
/// time, channel, flags, identifier, length and data.
class CarBusSyntax final : public CanLogSyntax {
 public:
  ParsedLine parse(std::string_view line) override;
  bool saw_header() const override { return saw_header_; }

 private:
  bool saw_header_ = false;
  WrappingCounter seconds_{std::chrono::minutes(1)};
};

}  // namespace fieldlens::capture
