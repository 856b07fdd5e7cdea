#include "fieldlens/wire/json_writer.hpp"

#include <fmt/core.h>

#include <cmath>

#include "fieldlens/wire/text.hpp"

namespace fieldlens {

void JsonWriter::value(std::string_view text) {
  raw("\"");
  for (const char letter : printable(text)) {
    if (letter == '"' || letter == '\\') {
      text_ += '\\';
    }
    text_ += letter;
  }
  text_ += '"';
}

void JsonWriter::value(double number) {
  raw(std::isfinite(number) ? fmt::format("{}", number) : "null");
}

void JsonWriter::raw(std::string_view json) {
  if (needs_comma_) {
    text_ += ',';
  }
  text_ += json;
  needs_comma_ = true;
}

JsonWriter& JsonWriter::key(std::string_view name) {
  value(name);
  text_ += ':';
  needs_comma_ = false;
  return *this;
}

}  // namespace fieldlens
