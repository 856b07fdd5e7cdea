#include "python.hpp"

#include <array>
#include <catch2/catch.hpp>
#include <cstdio>
#include <cstdlib>
#include <filesystem>
#include <fstream>

namespace fieldlens::test {

Bytes python(std::string_view script, ByteView input, std::string_view extension) {
  std::string folder = std::filesystem::temp_directory_path() / "fieldlens-XXXXXX";
  REQUIRE(mkdtemp(folder.data()) != nullptr);
  const std::string path = folder + "/input" + std::string(extension);
  std::ofstream(path, std::ios::binary) << as_text(input);
  std::ofstream(folder + "/script.py")
      << "import io, sys\npath = sys.argv[1]\ndata = open(path, 'rb').read()\n"
      << "out = sys.stdout.buffer.write\n"
      << script;

  // Debian's python3-can is installed for Debian's Python, which need not be first on the PATH.
  const std::string command =
      "PATH=/usr/bin:$PATH python3 '" + folder + "/script.py' '" + path + "'";
  std::FILE* const pipe = popen(command.c_str(), "r");
  REQUIRE(pipe != nullptr);
  Bytes output;
  std::array<std::uint8_t, 4096> buffer{};
  while (const std::size_t size = std::fread(buffer.data(), 1, buffer.size(), pipe)) {
    append(output, slice(buffer, 0, size));
  }
  const int status = pclose(pipe);
  std::filesystem::remove_all(folder);
  REQUIRE(status == 0);
  return output;
}

}  // namespace fieldlens::test
