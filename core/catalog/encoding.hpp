#pragma once

#include <string>

#include "fieldlens/wire/bytes.hpp"

namespace fieldlens::catalog {

struct DecodedText {
  std::string text;
  /// Its code page was supposed.
  bool is_legacy = false;
};

/// A text file as UTF-8, with "\n" between its lines, plain blanks and no byte-order mark. UTF-16
/// and UTF-32 are found by their mark or their zeros. What is not UTF-8 is taken as Windows-1252,
/// whatever the file declares: editors change the encoding and leave the declaration.
DecodedText decode_text(ByteView content);

}  // namespace fieldlens::catalog
