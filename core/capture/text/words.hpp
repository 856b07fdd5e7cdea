#pragma once

#include <optional>
#include <string_view>

#include "fieldlens/wire/moment.hpp"

namespace fieldlens::capture {

/// Walks through the blank-separated words of a line. Past the end, words are empty.
class Words {
 public:
  explicit Words(std::string_view line) : rest_(line) {}

  std::string_view next();
  std::string_view peek() const { return Words(rest_).next(); }

 private:
  std::string_view rest_;
};

bool equal_ignoring_case(std::string_view left, std::string_view right);

/// The whole of `word` as a number in that base.
std::optional<std::uint32_t> parse_number(std::string_view word, int base);

/// A decimal count of `unit`, with a point or a comma, exact to the nanosecond.
std::optional<Duration> parse_time(std::string_view word, Duration unit);

}  // namespace fieldlens::capture
