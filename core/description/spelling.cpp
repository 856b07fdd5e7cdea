#include "fieldlens/description/spelling.hpp"

#include <charconv>
#include <cmath>
#include <cstdlib>

#include "fieldlens/wire/text.hpp"

namespace fieldlens::description {
namespace {

constexpr bool is_blank(char letter) {
  return letter == ' ' || letter == '\t' || letter == '\n' || letter == '\r' || letter == '\f';
}

constexpr bool is_upper(char letter) {
  return letter >= 'A' && letter <= 'Z';
}

constexpr char to_lower(char letter) {
  return is_upper(letter) ? static_cast<char>(letter - 'A' + 'a') : letter;
}

}  // namespace

std::string_view trimmed(std::string_view text) {
  while (!text.empty() && is_blank(text.front())) {
    text.remove_prefix(1);
  }
  while (!text.empty() && is_blank(text.back())) {
    text.remove_suffix(1);
  }
  return text;
}

std::string_view take_until(std::string_view& text, char separator) {
  const std::string_view taken = text.substr(0, text.find(separator));
  text.remove_prefix(std::min(taken.size() + 1, text.size()));
  return taken;
}

std::string lowered(std::string_view text) {
  std::string lower(text);
  std::transform(lower.begin(), lower.end(), lower.begin(), to_lower);
  return lower;
}

bool same_word(std::string_view left, std::string_view right) {
  return std::equal(left.begin(), left.end(), right.begin(), right.end(),
                    [](char a, char b) { return to_lower(a) == to_lower(b); });
}

bool mentions(std::string_view text, std::initializer_list<std::string_view> words) {
  std::string bare = lowered(text);
  std::erase_if(bare, [](char letter) { return is_blank(letter) || letter == '_'; });
  return std::any_of(words.begin(), words.end(),
                     [&](std::string_view word) { return bare.find(word) != std::string::npos; });
}

std::string tidy(std::string_view text) {
  constexpr std::size_t longest = 160;
  std::string line;
  for (const char letter : trimmed(text.substr(0, 8 * longest))) {
    const bool starts_character = (letter & 0xC0) != 0x80;
    if (line.size() >= longest && starts_character) {
      return printable(line) + "…";
    }
    if (!is_blank(letter) || line.back() != ' ') {
      line += is_blank(letter) ? ' ' : letter;
    }
  }
  return printable(line);
}

std::string as_clause(std::string_view text) {
  std::string clause = tidy(text);
  const std::string_view word = std::string_view(clause).substr(0, clause.find(' '));
  if (word.size() > 1 && word[1] >= 'a' && std::none_of(word.begin() + 1, word.end(), is_upper)) {
    clause[0] = to_lower(clause[0]);
  }
  if (clause.ends_with('.')) {
    clause.pop_back();
  }
  return clause;
}

std::optional<std::uint64_t> integer_in(std::string_view text, int base) {
  text = trimmed(text);
  const bool negative = text.starts_with('-');
  text.remove_prefix(negative || text.starts_with('+') ? 1 : 0);
  if (same_word(text.substr(0, 2), "0x") || same_word(text.substr(0, 2), "#x")) {
    text.remove_prefix(2);
    base = 16;
  }
  std::uint64_t value = 0;
  const char* end = text.data() + text.size();
  const auto result = std::from_chars(text.data(), end, value, base);
  if (result.ec != std::errc{} || result.ptr != end) {
    return std::nullopt;
  }
  return negative ? 0 - value : value;
}

std::optional<std::uint32_t> number_in(std::string_view text, int base) {
  const std::uint64_t value = integer_in(text, base).value_or(UINT64_MAX);
  return value <= UINT32_MAX ? std::optional(static_cast<std::uint32_t>(value)) : std::nullopt;
}

std::optional<double> real_in(std::string_view text) {
  constexpr std::size_t longest = 64;
  const std::string digits(trimmed(text).substr(0, longest));
  if (const std::optional<std::uint64_t> whole = integer_in(digits)) {
    return digits.starts_with('-') ? -static_cast<double>(0 - *whole) : static_cast<double>(*whole);
  }
  char* end = nullptr;
  const double value = std::strtod(digits.c_str(), &end);
  return !digits.empty() && *end == '\0' && std::isfinite(value) ? std::optional(value)
                                                                 : std::nullopt;
}

Bytes bytes_in(std::string_view text) {
  Bytes bytes;
  for (text = trimmed(text); !text.empty(); text = trimmed(text.substr(2))) {
    const std::optional<std::uint32_t> byte = number_in(text.substr(0, 2), 16);
    if (!byte || text.size() < 2) {
      return {};
    }
    bytes.push_back(static_cast<std::uint8_t>(*byte));
  }
  return bytes;
}

bool names_drive_word(std::string_view name) {
  return mentions(name, {"controlword", "statusword", "steuerwort", "statuswort", "zustandswort",
                         "stw", "zsw"});
}

}  // namespace fieldlens::description
