#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "fieldlens/wire/bytes.hpp"

// Names and numbers as description files spell them.

namespace fieldlens::description {

std::string_view trimmed(std::string_view text);

/// Removes the text up to the next separator, which goes too, and returns it.
std::string_view take_until(std::string_view& text, char separator);

std::string lowered(std::string_view text);
bool same_word(std::string_view left, std::string_view right);

/// Whether the text holds one of the words, which are in lower case. Blanks do not count.
bool mentions(std::string_view text, std::initializer_list<std::string_view> words);

/// Text to show: printable, on one line, with single blanks, and cut if it is very long.
std::string tidy(std::string_view text);

/// A tidy text that can continue a sentence: "wire break", but "DC link low".
std::string as_clause(std::string_view text);

/// Decimal, or hex after "0x" or "#x". A negative number is given in two's complement.
std::optional<std::uint64_t> integer_in(std::string_view text, int base = 10);

/// None if it is negative or has more than 32 bits.
std::optional<std::uint32_t> number_in(std::string_view text, int base = 10);

/// An integer as above, or a number with a decimal point or an exponent.
std::optional<double> real_in(std::string_view text);

/// Pairs of hex digits, with or without blanks between them. Empty if it is something else.
Bytes bytes_in(std::string_view text);

/// Whether the name is one that vendors give a drive's control or status word.
bool names_drive_word(std::string_view name);

}  // namespace fieldlens::description
