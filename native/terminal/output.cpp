#include "terminal/output.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cstdio>
#include <cstring>

#include "fieldlens/wire/text.hpp"

namespace fieldlens::terminal {
namespace {

constexpr std::size_t line_width = 80;

bool wants_colour() {
  static const bool wanted = [] {
    const char* term = std::getenv("TERM");
    return isatty(STDOUT_FILENO) != 0 && std::getenv("NO_COLOR") == nullptr && term != nullptr &&
           std::string_view(term) != "dumb";
  }();
  return wanted;
}

/// Counts UTF-8 characters, and no escape sequence.
std::size_t columns_of(std::string_view text) {
  std::size_t columns = 0;
  bool in_escape = false;
  for (const char byte : text) {
    in_escape = in_escape || byte == '\x1B';
    columns += !in_escape && (byte & 0xC0) != 0x80 ? 1 : 0;
    in_escape = in_escape && byte != 'm';
  }
  return columns;
}

}  // namespace

void print(std::string_view text) {
  std::fwrite(text.data(), 1, text.size(), stdout);
}

void print_line(std::string_view text) {
  print(text);
  std::fputc('\n', stdout);
}

bool output_failed() {
  return std::ferror(stdout) != 0;
}

Result<> flush() {
  if (std::fflush(stdout) != 0 || output_failed()) {
    return Error{fmt::format("cannot write the output: {}", std::strerror(errno))};
  }
  return {};
}

void complain(const Error& error) {
  std::string_view rest = error.message;
  for (std::string_view lead = "fieldlens: "; !rest.empty(); lead = "") {
    const std::size_t end = std::min(rest.find('\n'), rest.size());
    std::fputs(fmt::format("{}{}\n", lead, printable(rest.substr(0, end))).c_str(), stderr);
    rest.remove_prefix(std::min(end + 1, rest.size()));
  }
}

std::string styled(Style style, std::string_view text) {
  constexpr std::array<std::string_view, 6> codes{"0", "1", "2", "1;31", "1;33", "1;32"};
  return style == Style::plain || !wants_colour()
             ? std::string(text)
             : fmt::format("\x1B[{}m{}\x1B[0m", codes[static_cast<std::size_t>(style)], text);
}

std::string wrapped(std::string_view lead, std::string_view text, Style style) {
  const std::size_t indent = columns_of(lead);
  const std::string safe = printable(text);
  std::string lines(lead);
  std::string line;
  for (std::string_view rest = safe; !rest.empty();) {
    const std::string_view word = rest.substr(0, rest.find(' '));
    rest.remove_prefix(std::min(word.size() + 1, rest.size()));
    if (!line.empty() && indent + columns_of(line) + 1 + columns_of(word) > line_width) {
      lines += styled(style, line) + '\n' + std::string(indent, ' ');
      line.clear();
    }
    line += line.empty() ? "" : " ";
    line += word;
  }
  return lines + styled(style, line) + '\n';
}

}  // namespace fieldlens::terminal
