#pragma once

#include "fieldlens/capture/can/can_log.hpp"

namespace fieldlens::capture {

/// BUSMASTER's log: `22:20:14:9920 Rx 1 0x181 s 2 37 02` under a header of `***` lines.
class BusmasterSyntax final : public CanLogSyntax {
 public:
  ParsedLine parse(std::string_view line) override;
  bool saw_header() const override { return saw_header_; }

 private:
  void read_header(std::string_view line);

  bool saw_header_ = false;
  int base_ = 16;
  LoggedTime::Kind time_kind_ = LoggedTime::Kind::time_of_day;
};

}  // namespace fieldlens::capture
