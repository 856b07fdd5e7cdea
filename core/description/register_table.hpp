#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

// Finds the columns of a register map in a CSV file, whatever the spreadsheet made of it.

namespace fieldlens::description {

enum class Column : std::uint8_t {
  address,
  name,
  table,
  type,
  order,
  scale,
  divisor,
  decimals,
  unit,
  role,
  profile,
  access,
  values,
  count_of_columns,
};

struct RegisterRow {
  std::size_t line = 0;
  std::array<std::string, static_cast<std::size_t>(Column::count_of_columns)> cells;

  const std::string& operator[](Column column) const {
    return cells[static_cast<std::size_t>(column)];
  }
};

class RegisterTable {
 public:
  /// None unless one of the first rows is a header with an address and a name.
  static std::optional<RegisterTable> find(std::string_view text);

  const RegisterRow& header() const { return header_; }
  /// The titles of the columns that are not read.
  const std::vector<std::string>& other_columns() const { return other_columns_; }

  /// None at the end.
  std::optional<RegisterRow> next();
  /// The line on which a quote opens that is never closed; 0 if there is none so far.
  std::size_t open_quote() const { return open_quote_; }

 private:
  RegisterTable(std::string_view text, char delimiter) : rest_(text), delimiter_(delimiter) {}

  std::string next_cell();
  std::vector<std::string> next_cells();
  bool take_as_header(const std::vector<std::string>& cells);

  std::string_view rest_;
  char delimiter_;
  std::size_t lines_ = 0;
  std::size_t open_quote_ = 0;
  RegisterRow header_;
  std::vector<std::optional<Column>> columns_;
  std::vector<std::string> other_columns_;
};

/// Only the letters and digits, in lower case: "Word order" is "wordorder".
std::string bare_word(std::string_view text);

}  // namespace fieldlens::description
