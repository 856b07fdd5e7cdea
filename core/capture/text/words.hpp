#pragma once

#include <algorithm>
#include <initializer_list>
#include <optional>
#include <string_view>

#include "fieldlens/wire/moment.hpp"
#include "fieldlens/wire/result.hpp"

namespace fieldlens::capture {

/// Control characters count, and so does the no-break space of pasted text: A0, or C2 A0 in UTF-8.
constexpr bool is_blank(char c) {
  return static_cast<unsigned char>(c) <= ' ' || c == '\xA0' || c == '\xC2';
}
constexpr bool is_digit(char c) {
  return c >= '0' && c <= '9';
}
constexpr char lower_case(char c) {
  return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
}
constexpr bool is_alphanumeric(char c) {
  return is_digit(c) || (lower_case(c) >= 'a' && lower_case(c) <= 'z');
}

/// Takes the characters that pass the test off the start of `text`.
template <class Test>
std::string_view take_while(std::string_view& text, Test passes) {
  std::size_t size = 0;
  while (size < text.size() && passes(text[size])) {
    ++size;
  }
  const std::string_view taken = text.substr(0, size);
  text.remove_prefix(size);
  return taken;
}

/// Walks through the blank-separated words of a line. Past the end, words are empty.
class Words {
 public:
  explicit Words(std::string_view line) : rest_(line) {}

  std::string_view next();
  std::string_view peek() const { return Words(rest_).next(); }
  std::string_view rest() const { return rest_; }

 private:
  std::string_view rest_;
};

std::string_view trimmed(std::string_view text);

bool equal_ignoring_case(std::string_view left, std::string_view right);
bool starts_ignoring_case(std::string_view text, std::string_view start);
bool contains_ignoring_case(std::string_view text, std::string_view part);
/// Ignores case.
bool is_one_of(std::string_view word, std::initializer_list<std::string_view> choices);

/// Whether the word has digits of that base, and nothing else.
bool is_hex(std::string_view word);
bool is_decimal(std::string_view word);

/// The whole of `word` as a number in that base, or in hex if it starts with `0x`.
std::optional<std::uint32_t> parse_number(std::string_view word, int base);

/// A decimal count of `unit`, with a point or a comma and perhaps an exponent, exact to the
/// nanosecond.
std::optional<Duration> parse_time(std::string_view word, Duration unit);

/// "s", "ms", "µs" and so on.
std::optional<Duration> time_unit_named(std::string_view name);

/// The error for a word that is not what the syntax has in its place.
Error unexpected(std::string_view word, std::string_view expected);

}  // namespace fieldlens::capture
