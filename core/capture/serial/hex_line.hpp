#pragma once

#include "fieldlens/capture/text/log_clock.hpp"
#include "fieldlens/wire/bytes.hpp"

namespace fieldlens::capture {

/// What one line of a serial log says.
struct HexLine {
  std::optional<LoggedTime> time;
  Bytes bytes;
  /// The word that stands between the bytes and is neither a byte nor a direction mark.
  std::string stray_word;
};

/// Picks the time stamp and the bytes out of lines that terminals, sniffers and libraries write,
/// passing over counters, offsets, direction marks, remarks and the text column of a hex dump.
class HexLineParser {
 public:
  /// `unit` is that of time stamps that name none. Without it, only fractions are taken as times.
  explicit HexLineParser(std::optional<Duration> unit) : unit_(unit) {}

  HexLine parse(std::string_view line);

 private:
  void blank_line_number(std::string& line);

  std::optional<Duration> unit_;
  std::optional<std::uint32_t> line_number_;
};

}  // namespace fieldlens::capture
