#include "fieldlens/catalog/built_in.hpp"

#include <catch2/catch.hpp>

#include "fieldlens/catalog/formats.hpp"

namespace fieldlens::catalog {

TEST_CASE("every built-in file can be read, and is named after its model") {
  for (const BuiltInFile& file : built_in_files()) {
    if (!file.path.starts_with("parts/")) {
      const Result<DescriptionFile> read = read_description(file.path, as_bytes(file.text));
      INFO((read ? "" : read.error().message));
      REQUIRE(read);
      CHECK(read->devices.at(0).model + ".json" == file.path);
    }
  }
}

}  // namespace fieldlens::catalog
