#include "fieldlens/description/register_address.hpp"

#include <fmt/core.h>

#include "fieldlens/description/spelling.hpp"

namespace fieldlens::description {
namespace {

using Space = ParameterKey::Space;

struct ModbusTable {
  Space space;
  char digit;
  /// What the column "table" may call it, function codes included.
  std::string_view names;
};

constexpr auto modbus_tables = std::to_array<ModbusTable>({
    {Space::holding_register, '4', "holding holdingregister holdingregisters hr 4x 3 03 6 06 16"},
    {Space::input_register, '3', "input inputregister inputregisters ir 3x 4 04"},
    {Space::discrete_input, '1', "discrete discreteinput discreteinputs di 1x 2 02"},
    {Space::coil, '0', "coil coils 0x 1 01 5 05 15"},
});

/// The digits without what a spreadsheet adds: "40,001", "40 001", "40001.0". "4x0001" is 40001.
std::string plain_digits(std::string_view cell) {
  const std::size_t point = cell.find_last_of(".,");
  if (point != std::string_view::npos && cell.size() - point <= 3 &&
      cell.find_first_not_of('0', point + 1) == std::string_view::npos) {
    cell = cell.substr(0, point);
  }
  const std::size_t last_mark = cell.find_last_of(".,' \xAF");
  const bool is_grouped = last_mark != std::string_view::npos && cell.size() - last_mark == 4;
  std::string digits = is_grouped ? bare_word(cell) : lowered(cell);
  if (digits.size() > 2 && digits[0] != '0' && (digits[1] == 'x' || digits[1] == ':')) {
    digits = fmt::format("{}{:0>5}", digits[0], digits.substr(2));
  }
  return digits;
}

bool is_table_number(std::string_view digits) {
  return (digits.size() == 5 || digits.size() == 6) &&
         digits.find_first_not_of("0123456789") == std::string_view::npos;
}

Result<Space> table_in(const std::string& cell) {
  const std::string word = bare_word(cell);
  for (const ModbusTable& table : modbus_tables) {
    for (std::string_view names = table.names; !names.empty();) {
      if (word.empty() || take_until(names, ' ') == word) {
        return table.space;
      }
    }
  }
  return Error{fmt::format("\"{}\" is no table; use holding, input, coil or discrete", tidy(cell))};
}

Result<ParameterKey> register_by_table(const RegisterRow& row, std::string digits) {
  // A spreadsheet drops the zeros before a coil's number.
  const bool is_bit =
      mentions(row[Column::type], {"bool", "bit"}) || mentions(row[Column::table], {"coil"});
  digits = is_bit ? fmt::format("{:0>5}", digits) : digits;
  for (const ModbusTable& table : modbus_tables) {
    const std::uint32_t number =
        is_table_number(digits) ? number_in(digits.substr(1)).value_or(0) : 0;
    if (number >= 1 && number <= 0x10000 && digits[0] == table.digit) {
      return ParameterKey{table.space, number - 1};
    }
  }
  return Error{fmt::format(
      "\"{}\" is no register number like the others, which count from 40001 or 30001; if they are "
      "addresses on the wire, call the column \"address (zero-based)\"",
      tidy(row[Column::address]))};
}

}  // namespace

std::optional<Counting> counting_in_title(std::string_view title) {
  const std::string word = bare_word(title);
  if (mentions(word,
               {"zerobased", "0based", "from0", "base0", "offset", "pdu", "protocol", "hex"})) {
    return Counting::from_zero;
  }
  if (mentions(word, {"onebased", "1based", "from1", "base1"})) {
    return Counting::from_one;
  }
  return std::nullopt;
}

bool names_its_table(std::string_view cell) {
  const std::string digits = plain_digits(cell);
  return is_table_number(digits) && (digits[0] == '3' || digits[0] == '4');
}

Result<ParameterKey> register_in(const RegisterRow& row, Counting counting, bool in_hex) {
  const std::string digits = plain_digits(row[Column::address]);
  if (counting == Counting::by_table) {
    return register_by_table(row, digits);
  }
  const std::optional<std::uint32_t> number =
      digits.ends_with('h') ? number_in(digits.substr(0, digits.size() - 1), 16)
                            : number_in(digits, in_hex ? 16 : 10);
  const std::uint32_t first = counting == Counting::from_one ? 1 : 0;
  if (!number || *number - first > UINT16_MAX) {
    return Error{fmt::format("\"{}\" is no address from {} to {}", tidy(row[Column::address]),
                             first, first + UINT16_MAX)};
  }
  const Result<Space> table = table_in(row[Column::table]);
  if (!table) {
    return table.error();
  }
  return ParameterKey{*table, *number - first};
}

}  // namespace fieldlens::description
