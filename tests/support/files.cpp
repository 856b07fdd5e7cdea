#include "support/files.hpp"

#include <cctype>
#include <cstdio>
#include <cstdlib>
#include <filesystem>
#include <fstream>

namespace fieldlens::test {
namespace {

std::filesystem::path corpus() {
  constexpr int skipped = 77;
  const char* folder = std::getenv("FIELDLENS_CORPUS");
  if (folder == nullptr || *folder == '\0') {
    std::fputs("skipped: FIELDLENS_CORPUS is not set\n", stderr);
    std::_Exit(skipped);
  }
  return folder;
}

Bytes read_file(const std::filesystem::path& path) {
  Bytes bytes(std::filesystem::file_size(path));
  std::ifstream(path, std::ios::binary)
      .read(reinterpret_cast<char*>(bytes.data()), static_cast<std::streamsize>(bytes.size()));
  return bytes;
}

}  // namespace

Bytes corpus_file(std::string_view path) {
  return read_file(corpus() / path);
}

std::vector<std::string> corpus_folder(std::string_view folder) {
  std::vector<std::string> paths;
  for (const auto& entry : std::filesystem::directory_iterator(corpus() / folder)) {
    paths.push_back((folder / entry.path().filename()).string());
  }
  std::sort(paths.begin(), paths.end());
  return paths;
}

Bytes project_file(std::string_view path) {
  return read_file(std::filesystem::path(FIELDLENS_SOURCE_FOLDER) / path);
}

Bytes from_hex(std::string_view digits) {
  Bytes bytes;
  std::string pair;
  for (const char digit : digits) {
    if (std::isxdigit(static_cast<unsigned char>(digit)) != 0) {
      pair += digit;
    }
    if (pair.size() == 2) {
      bytes.push_back(static_cast<std::uint8_t>(std::stoul(pair, nullptr, 16)));
      pair.clear();
    }
  }
  return bytes;
}

}  // namespace fieldlens::test
