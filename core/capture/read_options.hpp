#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "fieldlens/capture/serial/telegram_shapes.hpp"
#include "fieldlens/wire/moment.hpp"
#include "fieldlens/wire/result.hpp"

namespace fieldlens {

/// What the user said about a file whose content is ambiguous. What is not set is found out.
struct ReadOptions {
  /// Of the time stamps in a table or a hex log that names none.
  std::optional<Duration> time_unit;
  /// Whether a log's times run from the line before.
  std::optional<bool> delta_times;
  /// Of the identifiers and data in a CAN table: 10 or 16.
  std::optional<int> number_base;
  std::optional<SerialProtocol> serial;
  /// Of a logic capture.
  std::optional<std::uint32_t> baud;
  std::string logic_channel;
  /// The file to read in an archive.
  std::string entry;
  bool mark_duplicates = true;
};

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
