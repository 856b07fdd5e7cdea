#include "fieldlens/capture/text/words.hpp"

#include <fmt/core.h>

#include <charconv>

#include "fieldlens/capture/format_reader.hpp"
#include "fieldlens/wire/text.hpp"

namespace fieldlens::capture {
namespace {

template <class Integer>
std::optional<Integer> parse_integer(std::string_view word, int base) {
  Integer value = 0;
  const char* const end = word.data() + word.size();
  const auto [stop, error] = std::from_chars(word.data(), end, value, base);
  return error == std::errc{} && stop == end ? std::optional(value) : std::nullopt;
}

bool same_letter(char left, char right) {
  return lower_case(left) == lower_case(right);
}

/// The unit times ten to the power of `exponent`, which is written like `-05`.
std::optional<Duration> scaled_unit(Duration unit, std::string_view exponent) {
  const auto power = parse_integer<int>(exponent.substr(exponent.starts_with('+') ? 1 : 0), 10);
  if (!power || *power < -20 || *power > 9) {
    return std::nullopt;
  }
  for (int i = 0; i < std::abs(*power); ++i) {
    unit = *power < 0 ? unit / 10 : unit * 10;
  }
  return unit;
}

}  // namespace

std::string_view Words::next() {
  take_while(rest_, is_blank);
  return take_while(rest_, [](char c) { return !is_blank(c); });
}

std::string_view trimmed(std::string_view text) {
  take_while(text, is_blank);
  while (!text.empty() && is_blank(text.back())) {
    text.remove_suffix(1);
  }
  return text;
}

bool equal_ignoring_case(std::string_view left, std::string_view right) {
  return std::equal(left.begin(), left.end(), right.begin(), right.end(), same_letter);
}

bool starts_ignoring_case(std::string_view text, std::string_view start) {
  return equal_ignoring_case(text.substr(0, start.size()), start);
}

bool contains_ignoring_case(std::string_view text, std::string_view part) {
  return std::search(text.begin(), text.end(), part.begin(), part.end(), same_letter) != text.end();
}

bool is_one_of(std::string_view word, std::initializer_list<std::string_view> choices) {
  return std::any_of(choices.begin(), choices.end(),
                     [&](std::string_view choice) { return equal_ignoring_case(word, choice); });
}

bool is_hex(std::string_view word) {
  return !word.empty() && std::all_of(word.begin(), word.end(), [](char c) {
    return is_digit(c) || (lower_case(c) >= 'a' && lower_case(c) <= 'f');
  });
}

bool is_decimal(std::string_view word) {
  return !word.empty() && std::all_of(word.begin(), word.end(), is_digit);
}

std::optional<std::uint32_t> parse_number(std::string_view word, int base) {
  const bool prefixed = word.size() > 2 && word[0] == '0' && lower_case(word[1]) == 'x';
  return parse_integer<std::uint32_t>(word.substr(prefixed ? 2 : 0), prefixed ? 16 : base);
}

std::optional<Duration> parse_time(std::string_view word, Duration unit) {
  const auto whole = parse_integer<std::uint64_t>(take_while(word, is_digit), 10);
  word.remove_prefix(word.starts_with('.') || word.starts_with(',') ? 1 : 0);
  const std::string_view fraction = take_while(word, is_digit);
  if (!word.empty()) {
    const auto scaled =
        lower_case(word[0]) == 'e' ? scaled_unit(unit, word.substr(1)) : std::nullopt;
    if (!scaled) {
      return std::nullopt;
    }
    unit = *scaled;
  }
  const auto most = static_cast<std::uint64_t>(latest_time_stamp / std::max(unit, Duration(1)));
  if (!whole || *whole >= most) {
    return std::nullopt;
  }
  Duration time = unit * static_cast<std::int64_t>(*whole);
  for (const char digit : fraction) {
    unit /= 10;
    time += unit * (digit - '0');
  }
  return time;
}

std::optional<Duration> time_unit_named(std::string_view name) {
  if (is_one_of(name, {"s", "sec", "seconds"})) {
    return std::chrono::seconds(1);
  }
  if (is_one_of(name, {"ms", "msec", "millis", "milliseconds"})) {
    return std::chrono::milliseconds(1);
  }
  if (is_one_of(name, {"us", "µs", "μs", "\xB5s", "usec", "micros", "microseconds"})) {
    return std::chrono::microseconds(1);
  }
  if (is_one_of(name, {"ns", "nanoseconds"})) {
    return Duration(1);
  }
  return std::nullopt;
}

Error unexpected(std::string_view word, std::string_view expected) {
  if (word.empty()) {
    return {fmt::format("the line ends where {} should be", expected)};
  }
  return {fmt::format("\"{}\" stands where {} should be", printable(word.substr(0, 24)), expected)};
}

}  // namespace fieldlens::capture
