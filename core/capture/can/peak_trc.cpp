#include "fieldlens/capture/can/peak_trc.hpp"

namespace fieldlens::capture {
namespace {

struct TrcVersion {
  std::string_view version;
  std::string_view columns;
};

constexpr auto trc_versions = std::to_array<TrcVersion>({{"1.0", "NOIl"},
                                                         {"1.1", "NOTIl"},
                                                         {"1.2", "NOBTIl"},
                                                         {"1.3", "NOBTIRl"},
                                                         {"2.0", "NOTIdl"},
                                                         {"2.1", "NOTBIdRL"}});

/// One record's words, by what their column means.
struct TrcRecord {
  std::string_view number;
  std::string_view offset;
  std::string_view type;
  std::string_view bus;
  std::string_view id;
  std::string_view length;
  bool length_is_code = false;
};

TrcRecord split_record(Words& words, std::string_view columns) {
  TrcRecord record;
  for (const char letter : columns) {
    const std::string_view word = words.next();
    const char column = lower_case(letter);
    if (column == 'n') {
      record.number = word;
    } else if (column == 'o') {
      record.offset = word;
    } else if (column == 't') {
      record.type = word;
    } else if (column == 'b') {
      record.bus = word;
    } else if (column == 'i') {
      record.id = word;
    } else if (column == 'l') {
      record.length = word;
      record.length_is_code = letter == 'L';
    }
  }
  return record;
}

Result<> read_trc_message(const TrcRecord& record, Words& words, LoggedCanFrame& frame) {
  if (Result<> id = frame.read_id(record.id); !id) {
    return id;
  }
  frame.fd = is_one_of(record.type, {"FD", "FB", "FE", "BI"});
  const auto length = parse_number(record.length, 10);
  if (!length || *length > (record.length_is_code ? 15 : frame.data.size())) {
    return unexpected(record.length, "the data length");
  }
  frame.length = static_cast<std::uint8_t>(*length);
  if (record.length_is_code || !frame.fd) {
    frame.set_length_code(*length);
  }
  if (equal_ignoring_case(record.type, "RR") || equal_ignoring_case(words.peek(), "RTR")) {
    frame.id |= socketcan::remote_flag;
    return {};
  }
  return frame.read_data(words);
}

/// A status record has PCAN-Basic's error code in its last four bytes.
CanTrouble trc_status(std::string_view line) {
  constexpr auto meanings = std::to_array<std::pair<std::uint32_t, CanTrouble>>({
      {0x0'0010, can_trouble::bus_off},
      {0x4'0000, can_trouble::error_passive},
      {0x0'000C, can_trouble::error_warning},
      {0x0'0042, can_trouble::overrun},
  });
  std::uint32_t status = 0;
  for (Words words(line); !words.peek().empty();) {
    if (const std::string_view word = words.next(); word.size() == 2 && is_hex(word)) {
      status = status << 8 | parse_number(word, 16).value_or(0);
    }
  }
  for (const auto& [bits, trouble] : meanings) {
    if ((status & bits) != 0) {
      return trouble;
    }
  }
  return can_trouble::error_active;
}

/// What a record that is no message reports.
std::optional<CanTrouble> trc_trouble(const TrcRecord& record, Words data, std::string_view line) {
  if (is_one_of(record.type, {"Warng", "ST"}) || equal_ignoring_case(record.id, "FFFFFFFF")) {
    return trc_status(line);
  }
  if (is_one_of(record.type, {"Error", "ER"}) || equal_ignoring_case(data.peek(), "ERROR")) {
    return can_trouble::bus_error;
  }
  if (equal_ignoring_case(record.type, "EC")) {
    return can_trouble::counters_changed;
  }
  return std::nullopt;
}

}  // namespace

void PeakTrcSyntax::read_comment(std::string_view word) {
  const std::size_t equals = word.find('=');
  const std::string_view key = word.substr(0, equals);
  const std::string_view value = word.substr(equals + 1);
  if (equal_ignoring_case(key, ";$COLUMNS")) {
    columns_ = value;
    std::erase(columns_, ',');
    columns_.resize(std::min(columns_.find_last_of("Dd"), columns_.size()));
  } else if (equal_ignoring_case(key, ";$FILEVERSION")) {
    saw_version_ = true;
    std::string version(value);
    std::replace(version.begin(), version.end(), ',', '.');
    for (const TrcVersion& known : trc_versions) {
      if (known.version <= version) {
        columns_ = known.columns;
      }
    }
  } else if (columns_.empty()) {
    columns_ = trc_versions.front().columns;  // Version 1.0 has comments but no version line.
  }
}

ParsedLine PeakTrcSyntax::parse(std::string_view line) {
  Words words(line);
  if (words.peek().starts_with(';')) {
    read_comment(words.peek());
    return {};
  }
  const TrcRecord record = split_record(words, columns_);
  const auto time = parse_time(record.offset, std::chrono::milliseconds(1));
  if (!time) {
    return unexpected(record.offset, "a time offset in milliseconds");
  }
  // With no version line, only the bracket after the number tells a record from other numbers.
  if (!saw_version_ && !record.number.ends_with(')')) {
    return unexpected(record.number, "a message number such as 1)");
  }
  if (equal_ignoring_case(record.type, "EV")) {
    return {};  // A user's remark.
  }
  LoggedCanFrame frame{.time = LoggedTime{*time, LoggedTime::Kind::absolute},
                       .channel = std::string(record.bus)};
  // Status records stay in as error frames, so that frame numbers match the file's own.
  if (const auto trouble = trc_trouble(record, words, line)) {
    frame.set_trouble(*trouble);
    return {frame};
  }
  return frame_if(read_trc_message(record, words, frame), frame);
}

}  // namespace fieldlens::capture
