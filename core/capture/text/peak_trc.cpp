#include "fieldlens/capture/text/peak_trc.hpp"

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
  for (const char column : columns) {
    const std::string_view word = words.next();
    if (column == 'N') {
      record.number = word.substr(0, word.find(')'));
    } else if (column == 'O') {
      record.offset = word;
    } else if (column == 'T') {
      record.type = word;
    } else if (column == 'B') {
      record.bus = word;
    } else if (column == 'I') {
      record.id = word;
    } else if (column == 'l' || column == 'L') {
      record.length = word;
      record.length_is_code = column == 'L';
    }
  }
  return record;
}

Result<> read_trc_message(const TrcRecord& record, Words& words, LoggedCanFrame& frame) {
  constexpr std::array<std::uint8_t, 16> fd_lengths{0, 1,  2,  3,  4,  5,  6,  7,
                                                    8, 12, 16, 20, 24, 32, 48, 64};
  if (Result<> id = frame.read_id(record.id); !id) {
    return id;
  }
  frame.fd = is_one_of(record.type, {"FD", "FB", "FE", "BI"});
  const auto length = parse_number(record.length, 10);
  if (!length || *length >= (record.length_is_code ? fd_lengths.size() : frame.data.size() + 1)) {
    return unexpected(record.length, "the data length");
  }
  frame.length = record.length_is_code ? fd_lengths[*length] : static_cast<std::uint8_t>(*length);
  if (!frame.fd) {
    frame.length = std::min(frame.length, socketcan::classic_data_size);
  }
  if (equal_ignoring_case(record.type, "RR") || equal_ignoring_case(words.peek(), "RTR")) {
    frame.id |= socketcan::remote_flag;
    return {};
  }
  return frame.read_data(words);
}

}  // namespace

void PeakTrcSyntax::read_comment(std::string_view word) {
  const std::size_t equals = word.find('=');
  const std::string_view key = word.substr(0, equals);
  const std::string_view value = word.substr(equals + 1);
  if (equal_ignoring_case(key, ";$COLUMNS")) {
    columns_ = value;
    std::erase_if(columns_, [](char c) { return c == ',' || c == 'D'; });
  } else if (equal_ignoring_case(key, ";$FILEVERSION")) {
    for (const TrcVersion& known : trc_versions) {
      if (known.version == value) {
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
  LoggedCanFrame frame{.time = parse_time(record.offset, std::chrono::milliseconds(1)),
                       .channel = record.bus};
  if (!frame.time) {
    return unexpected(record.offset, "a time offset in milliseconds");
  }
  // Status records stay in as error frames, so that frame numbers match the file's own.
  if (is_one_of(record.type, {"Warng", "Error", "ST", "EC", "ER", "EV"}) ||
      equal_ignoring_case(record.id, "FFFFFFFF")) {
    frame.id = socketcan::error_flag;
    return {frame};
  }
  const Result<> read = read_trc_message(record, words, frame);
  return read ? ParsedLine(frame) : read.error();
}

}  // namespace fieldlens::capture
