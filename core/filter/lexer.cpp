#include "fieldlens/filter/lexer.hpp"

#include <fmt/core.h>

#include <array>
#include <charconv>

#include "fieldlens/wire/text.hpp"

namespace fieldlens::filter {
namespace {

/// Longer ones first.
constexpr auto symbols = std::to_array<std::string_view>({
    "===", "!==", "==", "!=", "~=", "<=", ">=", "&&", "||", "^^", "..",
    "<",   ">",   "!",  "&",  "~",  "(",  ")",  "{",  "}",  ",",
});

bool is_word_character(char character) {
  return (character >= '0' && character <= '9') || (character >= 'a' && character <= 'z') ||
         (character >= 'A' && character <= 'Z') ||
         std::string_view("_.:/-").find(character) != std::string_view::npos;
}

class Lexer {
 public:
  explicit Lexer(std::string_view text) : rest_(text) {}

  Result<Token> next() {
    take(rest_.find_first_not_of(white_space));
    const std::size_t column = column_;
    if (rest_.empty()) {
      return Token{Token::Kind::end, {}, column};
    }
    if (rest_[0] == '"' || rest_.starts_with("r\"")) {
      return read_string();
    }
    if (rest_[0] == '[') {
      const std::size_t close = rest_.find(']');
      if (close == std::string_view::npos) {
        return error_at(column, "this \"[\" is never closed");
      }
      return Token{Token::Kind::slice, std::string(take(close + 1).substr(1, close - 1)), column};
    }
    for (const std::string_view symbol : symbols) {
      if (rest_.starts_with(symbol)) {
        return Token{Token::Kind::symbol, std::string(take(symbol.size())), column};
      }
    }
    std::size_t size = 0;
    while (size < rest_.size() && is_word_character(rest_[size]) && rest_.substr(size, 2) != "..") {
      ++size;
    }
    if (size > 0) {
      return Token{Token::Kind::word, std::string(take(size)), column};
    }
    if (rest_[0] == '=' || rest_[0] == '|') {
      return error_at(column,
                      fmt::format(R"("{0}" is no operator; did you mean "{0}{0}"?)", rest_[0]));
    }
    return error_at(column, "this character has no meaning here; put text in double quotes");
  }

 private:
  std::string_view take(std::size_t size) {
    const std::string_view taken = rest_.substr(0, size);
    rest_.remove_prefix(taken.size());
    for (const char byte : taken) {
      const bool continues_a_character = (byte & 0xC0) == 0x80;
      column_ += continues_a_character ? 0 : 1;
    }
    return taken;
  }

  Result<Token> read_string() {
    Token token{Token::Kind::string, {}, column_};
    const bool raw = take(rest_[0] == 'r' ? 2 : 1).size() == 2;
    while (!rest_.empty()) {
      const std::size_t column = column_;
      const char character = take(1)[0];
      if (character == '"') {
        return token;
      }
      if (character != '\\' || rest_.empty()) {
        token.text += character;
      } else if (raw) {
        token.text += '\\';
        token.text += take(1);
      } else if (const std::optional<char> escaped = read_escape()) {
        token.text += *escaped;
      } else {
        return error_at(column, R"(this is no escape; write \\ for a backslash, or use r"...")");
      }
    }
    return error_at(token.column, "this string is never closed");
  }

  std::optional<char> read_escape() {
    constexpr std::string_view letters = "abfnrtv\\'\"";
    constexpr std::string_view meanings = "\a\b\f\n\r\t\v\\'\"";
    if (const std::size_t place = letters.find(rest_[0]); place != std::string_view::npos) {
      take(1);
      return meanings[place];
    }
    const bool is_hex = rest_[0] == 'x';
    take(is_hex ? 1 : 0);
    const std::string_view digits = rest_.substr(0, is_hex ? 2 : 3);
    std::uint8_t byte = 0;
    const std::from_chars_result read =
        std::from_chars(digits.data(), digits.data() + digits.size(), byte, is_hex ? 16 : 8);
    take(static_cast<std::size_t>(read.ptr - digits.data()));
    return read.ec == std::errc{} ? std::optional(static_cast<char>(byte)) : std::nullopt;
  }

  std::string_view rest_;
  std::size_t column_ = 1;
};

}  // namespace

std::string Token::quoted() const {
  constexpr std::size_t longest = 60;
  if (kind == Kind::end) {
    return "the end of the filter";
  }
  const std::string shown = printable(text.substr(0, longest)) + (text.size() > longest ? "…" : "");
  return kind == Kind::slice ? "\"[" + shown + "]\"" : '"' + shown + '"';
}

Result<std::vector<Token>> tokenise(std::string_view text) {
  Lexer lexer(text);
  std::vector<Token> tokens;
  while (tokens.empty() || tokens.back().kind != Token::Kind::end) {
    Result<Token> token = lexer.next();
    if (!token) {
      return token.error();
    }
    tokens.push_back(std::move(*token));
  }
  return tokens;
}

Error error_at(std::size_t column, std::string_view message) {
  return {fmt::format("column {}: {}", column, message)};
}

}  // namespace fieldlens::filter
