#pragma once

#include "fieldlens/capture/format_reader.hpp"
#include "fieldlens/capture/read_options.hpp"
#include "fieldlens/wire/polymorphic.hpp"

namespace fieldlens::capture {

/// How much of a file tells its format.
constexpr std::size_t head_size = 16 << 10;

/// The circumstances in which a file is opened.
struct Setting {
  ReadOptions options;
  /// How many archives lie around it.
  int depth = 0;

  Setting inside_archive() const { return {options, depth + 1}; }
};

struct OpenedFormat {
  /// Empty for an archive, which goes by the name of its content.
  std::string_view name;
  Polymorphic<FormatReader> reader;
};

/// Finds the format from the content. `head` is the first `head_size` bytes, or the whole file.
Result<OpenedFormat> open_format(ByteView head, const Setting& setting);

}  // namespace fieldlens::capture
