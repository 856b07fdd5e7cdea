#include "fieldlens/capture/can/csv_columns.hpp"

#include <fmt/core.h>

#include <map>

#include "fieldlens/capture/text/table.hpp"
#include "fieldlens/wire/text.hpp"

namespace fieldlens::capture {
namespace {

struct RoleNames {
  CsvColumns::Role role;
  /// In lower case, without blanks and punctuation.
  std::string_view names;
};

constexpr auto csv_role_names = std::to_array<RoleNames>({
    {CsvColumns::time,
     "time timestamp timestamps timestampepoch timeoffset abstime absolutetime reltime systemtime "
     "datetime t ts zeit zeitstempel"},
    {CsvColumns::channel, "bus channel buschannel chn ch interface kanal"},
    {CsvColumns::id,
     "id identifier canid cobid arbitrationid arbid frameid messageid msgid canidentifier"},
    {CsvColumns::extended, "extended ext ide xtd isextended isextendedid extendedid"},
    {CsvColumns::remote, "remote rtr isremote isremoteframe"},
    {CsvColumns::error, "error err iserror iserrorframe"},
    {CsvColumns::fd, "fd edl fdf isfd"},
    {CsvColumns::format, "format frameformat idtype"},
    {CsvColumns::flags, "flags type frametype typ"},
    {CsvColumns::length_code, "dlc"},
    {CsvColumns::length, "len length datalength size"},
    {CsvColumns::data, "data databytes payload bytes daten"},
});

/// "Time (ms)", "time_ms" and "ID [hex]" have a name and a remark.
struct Heading {
  std::string name;
  std::optional<Duration> unit;
  std::optional<int> base;

  explicit Heading(std::string_view text) {
    const auto in_word = [](char c) { return is_alphanumeric(c) || (c & 0x80) != 0; };
    while (!text.empty()) {
      const std::string_view word = take_while(text, in_word);
      take_while(text, [&](char c) { return !in_word(c); });
      if (const auto named = time_unit_named(word)) {
        unit = named;
      } else if (is_one_of(word, {"hex", "h", "dec", "decimal", "dez"})) {
        base = lower_case(word[0]) == 'h' ? 16 : 10;
      } else {
        std::transform(word.begin(), word.end(), std::back_inserter(name), lower_case);
      }
    }
  }

  bool is_among(std::string_view names) const {
    for (Words words(names); !words.peek().empty();) {
      if (words.next() == name) {
        return true;
      }
    }
    return false;
  }

  /// The number in "D0" or "Byte 1".
  std::optional<std::uint32_t> byte_number() const {
    std::string_view number = name;
    const std::string_view stem = take_while(number, [](char c) { return !is_digit(c); });
    const bool byte = is_one_of(stem, {"d", "b", "db", "data", "byte", "databyte"});
    return byte ? parse_number(number, 10) : std::nullopt;
  }
};

std::optional<CsvColumns> columns_headed(const Cells& headings) {
  CsvColumns columns{.width = headings.size()};
  std::map<std::uint32_t, std::size_t> byte_places;
  for (std::size_t place = 0; place < headings.size(); ++place) {
    const Heading heading(headings[place]);
    for (const RoleNames& known : csv_role_names) {
      if (!columns.places[known.role] && heading.is_among(known.names)) {
        columns.places[known.role] = place;
      }
    }
    if (const auto number = heading.byte_number()) {
      byte_places.emplace(*number, place);
    }
  }
  for (std::uint32_t number = byte_places.contains(0) ? 0 : 1; byte_places.contains(number);
       ++number) {
    columns.byte_places.push_back(byte_places[number]);
  }
  columns.id_heading = columns.cell(headings, CsvColumns::id);
  const bool has_data = columns.places[CsvColumns::data] || !columns.byte_places.empty();
  return columns.places[CsvColumns::id] && has_data ? std::optional(columns) : std::nullopt;
}

/// A letter, a prefix or a leading zero shows hex.
bool shows_hex(std::string_view number) {
  return (number.size() > 1 && number[0] == '0') ||
         (!is_decimal(number) && (is_hex(number) || is_hex(number.substr(0, number.size() - 1))));
}

Error ambiguous_cell(std::string_view column, std::string_view value, std::string_view doubt) {
  return {fmt::format("This is a table of CAN frames, but \"{}\" under \"{}\" {}.",
                      printable(value.substr(0, 24)), printable(column.substr(0, 40)), doubt)};
}

Result<> settle_bases(CsvColumns& columns, const Cells& headings, std::span<const Cells> rows,
                      const ReadOptions& options) {
  std::optional<int> id_base = options.number_base;
  id_base = id_base ? id_base : Heading(columns.id_heading).base;
  std::optional<int> data_base = Heading(columns.data_text(headings)).base;
  for (const Cells& row : rows) {
    if (!id_base && shows_hex(columns.cell(row, CsvColumns::id))) {
      id_base = 16;
    }
    const std::string data = columns.data_text(row);
    for (Words words(data); !data_base && !words.peek().empty();) {
      const std::string_view word = words.next();
      if (shows_hex(word) || word.size() > 3) {
        data_base = 16;
      } else if (word.size() == 3 && is_decimal(word)) {
        data_base = 10;
      }
    }
  }
  if (!id_base && !rows.empty()) {
    return ambiguous_cell(columns.id_heading, columns.cell(rows.front(), CsvColumns::id),
                          "could be hex or decimal. Say which with --number-base hex|decimal");
  }
  columns.id_base = id_base.value_or(16);
  columns.data_base = data_base.value_or(columns.id_base);
  // python-can writes these headings, and its data in Base64.
  const bool python_can = Heading(columns.id_heading).name == "arbitrationid" &&
                          columns.places[CsvColumns::extended] && columns.places[CsvColumns::error];
  columns.data_base = python_can ? 64 : columns.data_base;
  return {};
}

/// Whole numbers of this many digits are times since 1970.
std::optional<Duration> epoch_unit(std::string_view number) {
  const bool recent = number.starts_with('1') || number.starts_with('2');
  const std::size_t digits = recent ? number.size() : 0;
  return time_unit_named(digits == 13 ? "ms" : digits == 16 ? "us" : digits == 19 ? "ns" : "");
}

Result<> settle_time_unit(CsvColumns& columns, const Cells& headings, std::span<const Cells> rows,
                          const ReadOptions& options) {
  const std::string_view heading = columns.cell(headings, CsvColumns::time);
  const auto is_whole = [&](const Cells& row) {
    return is_decimal(columns.cell(row, CsvColumns::time));
  };
  std::optional<Duration> unit = options.time_unit ? options.time_unit : Heading(heading).unit;
  if (!unit && !rows.empty() && std::all_of(rows.begin(), rows.end(), is_whole)) {
    // SavvyCAN and GVRET write these headings, and microseconds.
    const bool gvret = Heading(heading).name == "timestamp" && !columns.byte_places.empty() &&
                       Heading(columns.cell(headings, CsvColumns::extended)).name == "extended";
    const std::string_view first = columns.cell(rows.front(), CsvColumns::time);
    unit = gvret ? std::chrono::microseconds(1) : epoch_unit(first);
    if (!unit) {
      return ambiguous_cell(heading, first, "has no unit. Give it with --time-unit s|ms|us|ns");
    }
  }
  columns.time_unit = unit.value_or(std::chrono::seconds(1));
  return {};
}

Result<CsvColumns> settled(CsvColumns columns, const Cells& headings,
                           std::span<const std::string> lines, const ReadOptions& options) {
  std::vector<Cells> rows;
  for (const std::string& line : lines) {
    Cells row = split_cells(line, columns.delimiter);
    if (is_hex(columns.cell(row, CsvColumns::id).substr(0, 1))) {
      rows.push_back(std::move(row));
    }
  }
  Result<> outcome = settle_bases(columns, headings, rows, options);
  if (outcome) {
    outcome = settle_time_unit(columns, headings, rows, options);
  }
  return outcome ? Result<CsvColumns>(std::move(columns)) : outcome.error();
}

}  // namespace

std::string_view CsvColumns::cell(const Cells& row, Role role) const {
  const std::size_t place = places[role].value_or(row.size());
  return place < row.size() ? row[place] : std::string_view();
}

std::string CsvColumns::data_text(const Cells& row) const {
  std::string text;
  const auto add = [&](std::size_t place) {
    if (place < row.size()) {
      (text += row[place]) += ' ';
    }
  };
  if (const std::optional<std::size_t> first = places[data]) {
    // Under the last heading, the bytes may spread over as many cells as they need.
    for (std::size_t place = *first; place < (*first + 1 == width ? row.size() : *first + 1);
         ++place) {
      add(place);
    }
  } else {
    const auto is_gap = [&](std::size_t place) {
      return place >= row.size() || row[place].empty();
    };
    std::for_each(byte_places.begin(), std::find_if(byte_places.begin(), byte_places.end(), is_gap),
                  add);
  }
  return text;
}

std::optional<Result<CsvColumns>> find_csv_columns(const TextHead& head) {
  for (std::size_t line = 0; line < head.lines.size(); ++line) {
    for (const char delimiter : {',', ';', '\t', '|'}) {
      const Cells headings = split_cells(head.lines[line], delimiter);
      if (std::optional<CsvColumns> columns = columns_headed(headings)) {
        columns->delimiter = delimiter;
        return settled(*columns, headings, std::span(head.lines).subspan(line + 1), head.options);
      }
    }
  }
  return std::nullopt;
}

}  // namespace fieldlens::capture
