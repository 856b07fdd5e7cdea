#pragma once

#include <catch2/catch.hpp>

#include "fieldlens/catalog/formats.hpp"
#include "fieldlens/description/listing.hpp"
#include "support/analysis.hpp"

namespace fieldlens::test {

/// Fails the test if the file is refused.
inline catalog::DescribedDevices described_by(ByteView content) {
  Result<catalog::DescribedDevices> file = catalog::read_description("x", content);
  INFO((file ? "" : file.error().message));
  REQUIRE(file);
  return std::move(*file);
}

inline std::string json_for(std::string_view text) {
  return description::to_json(described_by(as_bytes(text)));
}

/// Empty if the file is read.
inline std::string refusal_of(std::string_view text) {
  const Result<catalog::DescribedDevices> file = catalog::read_description("x", as_bytes(text));
  return file ? "" : file.error().message;
}

inline DescriptionFile file_named(std::string name, std::string_view text) {
  return {std::move(name), Bytes(text.begin(), text.end())};
}

inline std::string with(std::string_view text, std::string_view old_part,
                        std::string_view new_part) {
  REQUIRE(text.find(old_part) != std::string_view::npos);
  return std::string(text).replace(text.find(old_part), old_part.size(), new_part);
}

}  // namespace fieldlens::test
