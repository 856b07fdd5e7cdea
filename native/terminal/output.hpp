#pragma once

#include <string>
#include <string_view>

#include "fieldlens/wire/result.hpp"

namespace fieldlens::terminal {

/// To standard output.
void print(std::string_view text);
void print_line(std::string_view text);

/// Whether standard output has stopped taking text, as when the disk is full.
bool output_failed();
Result<> flush();

/// To standard error, with the program's name.
void complain(const Error& error);

enum class Style : std::uint8_t { plain, bold, faint, red, yellow, green };

/// Leaves the text as it is unless standard output is a terminal that wants colour.
std::string styled(Style style, std::string_view text);

/// Lines of at most 80 columns, each ending in a newline. The first begins with `lead`, and the
/// others are indented as far.
std::string wrapped(std::string_view lead, std::string_view text, Style style = Style::plain);

}  // namespace fieldlens::terminal
