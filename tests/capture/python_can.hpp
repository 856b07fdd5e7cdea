#pragma once

#include "reading.hpp"

namespace fieldlens::test {

/// Checks the data and remote frames and their times against python-can's reading of the file,
/// whose format it tells from `extension`. Returns how many it compared: none if it reads none.
std::size_t check_against_python_can(ByteView file, std::string_view extension);

}  // namespace fieldlens::test
