#pragma once

#include "fieldlens/capture/format_reader.hpp"
#include "fieldlens/capture/serial/hex_line.hpp"
#include "fieldlens/capture/serial/telegram_framer.hpp"
#include "fieldlens/capture/text/text_head.hpp"

namespace fieldlens::capture {

/// The bytes of a serial line, written in hex. Line ends are only hints at where telegrams start.
class HexTextReader final : public FormatReader {
 public:
  /// What the head of a file is like when read as hex text.
  struct Survey {
    std::size_t bytes = 0;
    /// Set if those bytes are telegrams.
    std::optional<SerialProtocol> protocol;
    LogClock clock;
  };
  static Survey survey(const TextHead& head);

  HexTextReader(const TextHead& head, const Survey& survey);

  void feed(ByteView chunk, Output& out) override;
  void finish(Output& out) override;

 private:
  void read_line(const Line& line, Output& out);

  LineSplitter lines_;
  HexLineParser parser_;
  LogClock clock_;
  TelegramFramer framer_;
  /// A time on a line of its own holds for the lines below it.
  std::optional<Duration> time_;
  std::size_t previous_size_ = 0;
};

}  // namespace fieldlens::capture
