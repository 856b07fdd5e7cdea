#include "fieldlens/capture/serial/line_time.hpp"

#include "fieldlens/capture/text/words.hpp"

namespace fieldlens::capture {
namespace {

/// `12.5`, `12,500` or `12 ms`. Bytes have commas too, so a decimal comma must be the line's only.
std::optional<LoggedTime> take_count(std::string_view& text, std::optional<Duration> unit,
                                     bool comma_is_decimal) {
  std::string_view rest = text;
  take_while(rest, is_digit);
  const bool fraction = rest.size() > 1 && is_digit(rest[1]) &&
                        (rest[0] == '.' || (rest[0] == ',' && comma_is_decimal));
  if (fraction) {
    rest.remove_prefix(1);
    take_while(rest, is_digit);
  }
  const std::string_view number = text.substr(0, text.size() - rest.size());

  std::string_view after_unit = rest.substr(rest.starts_with(' ') ? 1 : 0);
  const std::string_view word =
      take_while(after_unit, [](char c) { return is_alphanumeric(c) || (c & 0x80) != 0; });
  // A capital S after a time is a direction mark, for "slave" or "send".
  if (const auto named = word == "S" ? std::nullopt : time_unit_named(word)) {
    unit = named;
    rest = after_unit;
  } else if (!rest.empty() && (is_alphanumeric(rest[0]) || rest[0] == '.')) {
    return std::nullopt;
  }
  const auto value =
      fraction || unit ? parse_time(number, unit.value_or(std::chrono::seconds(1))) : std::nullopt;
  if (!value) {
    return std::nullopt;
  }
  text = rest;
  return LoggedTime{*value};
}

/// Whether the digits at `index` go on from a word, a number, or bytes joined by colons.
bool continues_something(std::string_view line, std::size_t index) {
  const std::string_view before = line.substr(0, index);
  const bool after_byte =
      before.ends_with(':') && index >= 3 && is_hex(before.substr(index - 3, 2));
  return after_byte || (index > 0 && (is_alphanumeric(before.back()) || before.back() == '.'));
}

}  // namespace

std::optional<LoggedTime> extract_time(std::string& line, std::optional<Duration> unit) {
  constexpr std::size_t farthest_start = 80;
  const bool comma_is_decimal = std::count(line.begin(), line.end(), ',') == 1 && line.size() > 5;
  std::optional<LoggedTime> first;
  for (std::size_t i = 0; i < std::min(line.size(), farthest_start); ++i) {
    if (!is_digit(line[i]) || continues_something(line, i)) {
      continue;
    }
    std::string_view rest = std::string_view(line).substr(i);
    std::optional<LoggedTime> time = take_date_and_time(rest);
    if (!time) {
      time = take_count(rest, first ? std::nullopt : unit, comma_is_decimal);
    }
    if (time && i > 0 && line[i - 1] == '+') {
      time->kind = LoggedTime::Kind::delta;
    }
    first = first ? first : time;
    const std::size_t size = line.size() - i - rest.size();
    line.replace(i, size, size, ' ');
  }
  return first;
}

}  // namespace fieldlens::capture
