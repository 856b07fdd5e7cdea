#include "fieldlens/capture/text/line_splitter.hpp"

#include <fmt/core.h>

#include <array>
#include <utility>

namespace fieldlens::capture {

namespace {

/// Without the escape sequences that a terminal shows as colours.
std::string without_colours(std::string_view line) {
  std::string plain;
  while (!line.empty()) {
    plain += take_while(line, [](char c) { return c != '\x1B'; });
    take_while(line, [](char c) { return c == '\x1B' || c == '[' || c == ';' || is_digit(c); });
    line.remove_prefix(line.empty() ? 0 : 1);
  }
  return plain;
}

}  // namespace

CaptureDamage Line::damage(Error why) const {
  return {terminated ? CaptureDamage::Kind::unreadable : CaptureDamage::Kind::truncated,
          fmt::format("line {}", number), std::move(why.message)};
}

LineSplitter::LineSplitter(ByteView head) {
  const std::string_view start = as_text(head);
  if (start.starts_with("\xEF\xBB\xBF")) {
    mark_bytes_left_ = 3;
  } else if (start.starts_with("\xFF\xFE") || start.starts_with("\xFE\xFF")) {
    utf16_ = head[0] == 0xFF ? ByteOrder::little : ByteOrder::big;
    mark_bytes_left_ = 2;
  } else if (head.size() >= 4 && (head[0] == 0) != (head[1] == 0) &&
             (head[0] == 0) == (head[2] == 0) && (head[1] == 0) == (head[3] == 0)) {
    utf16_ = head[1] == 0 ? ByteOrder::little : ByteOrder::big;
  }
}

void LineSplitter::feed(ByteView chunk, const Receiver& receive) {
  const std::size_t mark = std::min(mark_bytes_left_, chunk.size());
  mark_bytes_left_ -= mark;
  chunk = chunk.subspan(mark);
  if (utf16_) {
    split(narrow(chunk), receive);
  } else {
    split(as_text(chunk), receive);
  }
}

void LineSplitter::finish(const Receiver& receive) {
  if (!partial_.empty()) {
    deliver(partial_, false, receive);
  }
}

/// Logs say everything that matters in Latin-1, so other UTF-16 characters need not survive.
std::string LineSplitter::narrow(ByteView chunk) {
  std::string text;
  for (const std::uint8_t byte : chunk) {
    if (!half_unit_) {
      half_unit_ = byte;
      continue;
    }
    const std::uint64_t unit = load(std::array{*half_unit_, byte}, *utf16_);
    text += unit <= 0xFF ? static_cast<char>(unit) : '?';
    half_unit_.reset();
  }
  return text;
}

void LineSplitter::split(std::string_view text, const Receiver& receive) {
  while (!text.empty()) {
    if (std::exchange(after_carriage_return_, false) && text.front() == '\n') {
      text.remove_prefix(1);
      continue;
    }
    const auto length = static_cast<std::size_t>(
        std::find_if(text.begin(), text.end(), [](char c) { return c == '\n' || c == '\r'; }) -
        text.begin());
    const bool complete = length < text.size();
    if (complete && partial_.empty() && length <= longest_line) {
      deliver(text.substr(0, length), true, receive);
    } else {
      gather(text.substr(0, length), receive);
      if (!complete) {
        return;
      }
      deliver(partial_, true, receive);
    }
    after_carriage_return_ = text[length] == '\r';
    text.remove_prefix(length + 1);
  }
}

void LineSplitter::gather(std::string_view text, const Receiver& receive) {
  while (partial_.size() + text.size() > longest_line) {
    const std::size_t room = longest_line - partial_.size();
    partial_ += text.substr(0, room);
    text.remove_prefix(room);
    const std::size_t gap = partial_.find_last_of(" \t,;");
    const std::size_t size = gap == std::string::npos ? longest_line : gap + 1;
    receive({.number = lines_ + 1,
             .text = std::string_view(partial_).substr(0, size),
             .overlong = true,
             .continues = std::exchange(in_overlong_line_, true)});
    partial_.erase(0, size);
  }
  partial_ += text;
}

void LineSplitter::deliver(std::string_view text, bool terminated, const Receiver& receive) {
  if (text.find('\x1B') != std::string_view::npos) {
    partial_ = without_colours(text);
    text = partial_;
  }
  receive({.number = ++lines_,
           .text = text,
           .continues = std::exchange(in_overlong_line_, false),
           .terminated = terminated});
  partial_.clear();
}

}  // namespace fieldlens::capture
