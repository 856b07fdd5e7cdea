#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "fieldlens/wire/bytes.hpp"

namespace fieldlens::description {

/// One line of a GSD file, with those that continue it: `Keyword(argument) = value`.
struct GsdStatement {
  std::size_t line = 0;
  /// In lower case.
  std::string keyword;
  std::string argument;
  /// The value in three parts: what stands before its quotes, between them and after them.
  std::string value;
  std::string text;
  std::string after_text;
};

class GsdStatements {
 public:
  explicit GsdStatements(std::string_view text) : rest_(text) {}

  /// None at the end of the file.
  std::optional<GsdStatement> next();

 private:
  std::string next_line();

  std::string_view rest_;
  std::size_t lines_ = 0;
};

/// "0xF3, 0xF1". None if one of them is no byte.
std::optional<Bytes> byte_list_in(std::string_view text);

/// The first and last of "24-25", or of a single number.
std::optional<std::pair<std::uint32_t, std::uint32_t>> bit_range_in(std::string_view text);

}  // namespace fieldlens::description
