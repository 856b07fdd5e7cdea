#pragma once

#include "fieldlens/description/reading.hpp"
#include "fieldlens/description/register_table.hpp"

namespace fieldlens::description {

/// How a map's column of addresses counts. One map counts one way.
enum class Counting : std::uint8_t {
  /// 40001 is the first holding register, and 30001 the first input register.
  by_table,
  from_zero,
  from_one,
};

/// What the column's title says; none if it leaves that open.
std::optional<Counting> counting_in_title(std::string_view title);

/// Whether the cell reads as 3xxxx or 4xxxx.
bool names_its_table(std::string_view cell);

Result<ParameterKey> register_in(const RegisterRow& row, Counting counting, bool in_hex);

}  // namespace fieldlens::description
