#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "fieldlens/wire/bytes.hpp"

namespace fieldlens::test {

/// A file of the corpus. Without FIELDLENS_CORPUS the program ends, and CTest reports it skipped.
Bytes corpus_file(std::string_view path);

/// The paths of the files in a folder of the corpus, sorted.
std::vector<std::string> corpus_folder(std::string_view folder);

/// A file of the project.
Bytes project_file(std::string_view path);

/// "01 ff" as bytes. Whatever is no hex digit is passed over.
Bytes from_hex(std::string_view digits);

}  // namespace fieldlens::test
