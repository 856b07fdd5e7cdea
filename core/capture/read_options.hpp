#pragma once

#include <span>
#include <string_view>

#include "fieldlens/wire/result.hpp"

namespace fieldlens {

/// What the user said about a file whose content is ambiguous.
struct ReadOptions {};

/// One option, as the command line (`--NAME VALUE`) and the page offer it.
struct ReadSetting {
  std::string_view name;
  /// "RATE", "hex|decimal".
  std::string_view value_hint;
  std::string_view help;
  Result<> (*apply)(ReadOptions& options, std::string_view value);
};

std::span<const ReadSetting> read_settings();

}  // namespace fieldlens
