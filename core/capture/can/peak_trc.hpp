#pragma once

#include <string>

#include "fieldlens/capture/can/can_log.hpp"

namespace fieldlens::capture {

/// PEAK-System's TRC, versions 1.0 to 2.1.
class PeakTrcSyntax final : public CanLogSyntax {
 public:
  ParsedLine parse(std::string_view line) override;
  bool saw_header() const override { return saw_version_; }

 private:
  void read_comment(std::string_view word);

  /// The columns before the data, in the letters of version 2's `$COLUMNS`. Empty until known.
  std::string columns_;
  bool saw_version_ = false;
};

}  // namespace fieldlens::capture
