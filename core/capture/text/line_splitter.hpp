#pragma once

#include <functional>
#include <optional>
#include <string>

#include "fieldlens/capture/frame.hpp"
#include "fieldlens/capture/text/words.hpp"

namespace fieldlens::capture {

struct Line {
  /// Counts from 1.
  std::uint64_t number = 0;
  /// Without its line end and colours. A line longer than `longest_line` comes in pieces, cut
  /// between words.
  std::string_view text;
  /// Whether it is a piece that more of the line follows, and whether it follows such a piece.
  bool overlong = false;
  bool continues = false;
  /// False for a last line that has no line end.
  bool terminated = true;

  CaptureDamage damage(Error why) const;
};

/// Cuts text into lines, whatever its line ends, and whether it is ASCII-compatible or UTF-16.
class LineSplitter {
 public:
  static constexpr std::size_t longest_line = 64 << 10;
  using Receiver = std::function<void(const Line&)>;

  /// `head` is the start of the file, which tells the encoding. It must be fed like the rest.
  explicit LineSplitter(ByteView head);

  void feed(ByteView chunk, const Receiver& receive);
  void finish(const Receiver& receive);

 private:
  std::string narrow(ByteView chunk);
  void split(std::string_view text, const Receiver& receive);
  void gather(std::string_view text, const Receiver& receive);
  void deliver(std::string_view text, bool terminated, const Receiver& receive);

  std::optional<ByteOrder> utf16_;
  std::size_t mark_bytes_left_ = 0;
  std::optional<std::uint8_t> half_unit_;
  std::string partial_;
  bool after_carriage_return_ = false;
  bool in_overlong_line_ = false;
  std::uint64_t lines_ = 0;
};

}  // namespace fieldlens::capture
