#include "fieldlens/session/csv.hpp"

#include "fieldlens/session/values.hpp"
#include "fieldlens/wire/text.hpp"

namespace fieldlens {

std::string csv_cell(std::string_view text) {
  std::string cell = printable(text);
  if (cell.find_first_of("=+-@") == cell.find_first_not_of(' ') && !cell.empty()) {
    cell.insert(0, "'");
  }
  if (cell.find_first_of(",;\"") == std::string::npos) {
    return cell;
  }
  std::string quoted = "\"";
  for (const char letter : cell) {
    quoted.append(letter == '"' ? 2 : 1, letter);
  }
  return quoted + '"';
}

std::string to_csv(const SignalChange& change, bool timed) {
  return fmt::format("{},{},{},{},{}", timed ? fmt::format("{:.6f}", seconds(change.at.time)) : "",
                     csv_cell(change.device), csv_cell(change.quantity.name),
                     number_text(change.value), csv_cell(change.quantity.unit));
}

}  // namespace fieldlens
