#pragma once

#include "fieldlens/wire/bytes.hpp"

namespace fieldlens::test {

/// Runs a script in the system's Python, whose zlib, archive modules and python-can are writers and
/// readers that we did not write. The script finds `input` as `data` and in the file named `path`,
/// and answers with `out(bytes)`.
Bytes python(std::string_view script, ByteView input = {}, std::string_view extension = "");

}  // namespace fieldlens::test
