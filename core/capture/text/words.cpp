#include "fieldlens/capture/text/words.hpp"

#include <cctype>
#include <charconv>

#include "fieldlens/capture/format_reader.hpp"

namespace fieldlens::capture {
namespace {

template <class Integer>
std::optional<Integer> parse_integer(std::string_view word, int base) {
  Integer value = 0;
  const char* const end = word.data() + word.size();
  const auto [stop, error] = std::from_chars(word.data(), end, value, base);
  return error == std::errc{} && stop == end ? std::optional(value) : std::nullopt;
}

}  // namespace

std::string_view Words::next() {
  const auto is_blank = [](char c) { return c == ' ' || c == '\t'; };
  const auto start = std::find_if_not(rest_.begin(), rest_.end(), is_blank);
  const auto end = std::find_if(start, rest_.end(), is_blank);
  const std::string_view word = rest_.substr(start - rest_.begin(), end - start);
  rest_.remove_prefix(end - rest_.begin());
  return word;
}

bool equal_ignoring_case(std::string_view left, std::string_view right) {
  return std::equal(
      left.begin(), left.end(), right.begin(), right.end(),
      [](unsigned char a, unsigned char b) { return std::tolower(a) == std::tolower(b); });
}

std::optional<std::uint32_t> parse_number(std::string_view word, int base) {
  return parse_integer<std::uint32_t>(word, base);
}

std::optional<Duration> parse_time(std::string_view word, Duration unit) {
  const std::size_t point = std::min(word.find_first_of(".,"), word.size());
  const auto whole = parse_integer<std::uint64_t>(word.substr(0, point), 10);
  if (!whole || *whole > static_cast<std::uint64_t>(time_stamp(UINT64_MAX, 0) / unit)) {
    return std::nullopt;
  }
  Duration time = unit * static_cast<std::int64_t>(*whole);
  for (const char digit : word.substr(std::min(point + 1, word.size()))) {
    if (digit < '0' || digit > '9') {
      return std::nullopt;
    }
    unit /= 10;
    time += unit * (digit - '0');
  }
  return time;
}

}  // namespace fieldlens::capture
