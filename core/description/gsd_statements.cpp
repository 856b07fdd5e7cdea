#include "fieldlens/description/gsd_statements.hpp"

#include "fieldlens/description/spelling.hpp"

namespace fieldlens::description {

std::string GsdStatements::next_line() {
  std::string joined;
  bool quoted = false;
  for (bool goes_on = true; goes_on && !rest_.empty(); ++lines_) {
    std::string_view line = take_until(rest_, '\n');
    std::size_t end = 0;
    for (; end < line.size() && (quoted || line[end] != ';'); ++end) {
      quoted = quoted != (line[end] == '"');
    }
    line = trimmed(line.substr(0, end));
    // A comment or an empty line may stand between two parts of a statement.
    goes_on = line.ends_with('\\') || line.empty();
    joined += line.substr(0, line.size() - (line.ends_with('\\') ? 1 : 0));
    joined += joined.empty() ? "" : " ";
  }
  return joined;
}

std::optional<GsdStatement> GsdStatements::next() {
  const std::string line = next_line();
  if (line.empty()) {
    return std::nullopt;
  }
  std::string_view rest = line;
  GsdStatement statement{.line = lines_};
  statement.keyword = lowered(rest.substr(0, rest.find_first_of(" \t=(\"")));
  rest = trimmed(rest.substr(statement.keyword.size()));
  if (rest.starts_with('(')) {
    statement.argument = take_until(rest, ')').substr(1);
    rest = trimmed(rest);
  }
  rest.remove_prefix(rest.starts_with('=') ? 1 : 0);
  statement.value = trimmed(take_until(rest, '"'));
  statement.text = take_until(rest, '"');
  statement.after_text = trimmed(rest);
  return statement;
}

std::optional<Bytes> byte_list_in(std::string_view text) {
  constexpr std::string_view separators = ", \t";
  constexpr std::size_t longest_message = 244;
  Bytes bytes;
  for (std::size_t start = 0; (start = text.find_first_not_of(separators)) != text.npos;) {
    text.remove_prefix(start);
    const std::string_view item = text.substr(0, text.find_first_of(separators));
    const std::uint32_t byte = number_in(item).value_or(UINT32_MAX);
    if (byte > UINT8_MAX || bytes.size() == longest_message) {
      return std::nullopt;
    }
    bytes.push_back(static_cast<std::uint8_t>(byte));
    text.remove_prefix(item.size());
  }
  return bytes;
}

std::optional<std::pair<std::uint32_t, std::uint32_t>> bit_range_in(std::string_view text) {
  const std::optional<std::uint32_t> first = number_in(take_until(text, '-'));
  const std::optional<std::uint32_t> last = text.empty() ? first : number_in(text);
  if (!first || !last || *last < *first || *last > UINT16_MAX) {
    return std::nullopt;
  }
  return std::pair(*first, *last);
}

}  // namespace fieldlens::description
