#pragma once

#include <array>
#include <vector>

#include "fieldlens/capture/format_reader.hpp"
#include "fieldlens/capture/text/line_splitter.hpp"
#include "fieldlens/capture/text/words.hpp"
#include "fieldlens/wire/polymorphic.hpp"
#include "fieldlens/wire/result.hpp"

namespace fieldlens::capture {

/// A CAN frame as a log line gives it.
struct LoggedCanFrame {
  std::optional<Duration> time;
  std::string_view channel;
  /// With SocketCAN's flags.
  std::uint32_t id = 0;
  bool fd = false;
  std::uint8_t length = 0;
  std::array<std::uint8_t, socketcan::fd_data_size> data{};

  /// Logs tell an extended identifier by writing it with eight digits.
  Result<> read_id(std::string_view word);
  /// Reads `length` bytes, written as one hex word each.
  Result<> read_data(Words& words);
};

/// A frame, nothing (a comment or heading), or why the line is neither.
using ParsedLine = Result<std::optional<LoggedCanFrame>>;

/// The syntax of one kind of CAN text log.
class CanLogSyntax {
 public:
  virtual ~CanLogSyntax() = default;
  /// `line` is not blank.
  virtual ParsedLine parse(std::string_view line) = 0;
};

/// Turns the lines of a CAN text log into SocketCAN frames. A bad line costs only that line.
class CanLogReader final : public FormatReader {
 public:
  CanLogReader(ByteView head, Polymorphic<CanLogSyntax> syntax)
      : lines_(head), syntax_(std::move(syntax)) {}

  /// How many lines of `head` are frames in that syntax.
  static std::size_t count_frames(ByteView head, Polymorphic<CanLogSyntax> syntax);

  void feed(ByteView chunk, Output& out) override;
  void finish(Output& out) override;

 private:
  void read_line(const Line& line, Output& out);
  ParsedLine parse(const Line& line);
  void emit(const LoggedCanFrame& frame, Output& out);
  std::uint32_t interface_of(std::string_view channel, Output& out);

  LineSplitter lines_;
  Polymorphic<CanLogSyntax> syntax_;
  std::vector<std::string> channels_;
};

}  // namespace fieldlens::capture
