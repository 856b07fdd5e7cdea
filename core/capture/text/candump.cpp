#include "fieldlens/capture/text/candump.hpp"

namespace fieldlens::capture {
namespace {

std::string_view unwrapped(std::string_view word, char open, char close) {
  const bool wrapped = word.size() > 2 && word.front() == open && word.back() == close;
  return wrapped ? word.substr(1, word.size() - 2) : word;
}

/// What follows the `#` of the log form: `3702`, `R`, `R2`, or `#` and a flags digit for CAN FD.
Result<> read_compact_data(std::string_view text, LoggedCanFrame& frame) {
  if (text.starts_with('R') || text.starts_with('r')) {
    frame.id |= socketcan::remote_flag;
    frame.length = static_cast<std::uint8_t>(parse_number(text.substr(1, 1), 9).value_or(0));
    return {};
  }
  frame.fd = text.size() >= 2 && text.front() == '#';
  text.remove_prefix(frame.fd ? 2 : 0);
  for (text = text.substr(0, text.find('_')); !text.empty(); text.remove_prefix(2)) {
    const auto byte = parse_number(text.substr(0, 2), 16);
    if (!byte || text.size() < 2 || frame.length == frame.data.size()) {
      return unexpected(text, "a data byte in hex");
    }
    frame.data[frame.length++] = static_cast<std::uint8_t>(*byte);
  }
  return {};
}

/// `[2] 37 02` or `[1] remote request`. CAN FD has its length in two digits.
Result<> read_spaced_data(Words& words, LoggedCanFrame& frame) {
  const std::string_view word = words.next();
  const std::string_view digits = unwrapped(word, '[', ']');
  const auto length = parse_number(digits, 10);
  if (digits == word || !length || *length > frame.data.size()) {
    return unexpected(word, "a length such as [8]");
  }
  frame.length = static_cast<std::uint8_t>(*length);
  frame.fd = digits.size() == 2;
  if (equal_ignoring_case(words.peek(), "remote")) {
    frame.id |= socketcan::remote_flag;
    return {};
  }
  return frame.read_data(words);
}

}  // namespace

ParsedLine CandumpSyntax::parse(std::string_view line) {
  Words words(line);
  if (words.peek().starts_with('#')) {
    return {};
  }
  LoggedCanFrame frame;
  frame.time = parse_time(unwrapped(words.peek(), '(', ')'), std::chrono::seconds(1));
  if (frame.time) {
    words.next();
  }
  frame.channel = words.next();

  const std::string_view word = words.next();
  const std::size_t hash = word.find('#');
  Result<> read = frame.read_id(word.substr(0, hash));
  if (read) {
    read = hash == std::string_view::npos ? read_spaced_data(words, frame)
                                          : read_compact_data(word.substr(hash + 1), frame);
  }
  return read ? ParsedLine(frame) : read.error();
}

}  // namespace fieldlens::capture
