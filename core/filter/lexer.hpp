#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "fieldlens/wire/result.hpp"

namespace fieldlens::filter {

constexpr std::string_view white_space = " \t\r\n";

struct Token {
  enum class Kind : std::uint8_t {
    /// A field name, a keyword, or a value that only its field gives a meaning.
    word,
    /// `text` is the content, with escapes resolved.
    string,
    symbol,
    /// `text` is what stands between the square brackets.
    slice,
    end,
  };

  Kind kind{};
  std::string text;
  /// In characters, from 1.
  std::size_t column = 0;

  /// The token as an error message names it.
  std::string quoted() const;
};

/// The last token is `end`.
Result<std::vector<Token>> tokenise(std::string_view text);

/// "column 7: " and the message.
Error error_at(std::size_t column, std::string_view message);

}  // namespace fieldlens::filter
