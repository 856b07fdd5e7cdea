#pragma once

#include "fieldlens/capture/format_reader.hpp"
#include "fieldlens/capture/read_options.hpp"
#include "fieldlens/wire/polymorphic.hpp"
#include "fieldlens/wire/result.hpp"

namespace fieldlens::capture {

/// How much of a file tells its format.
constexpr std::size_t head_size = 16 << 10;

struct OpenedFormat {
  std::string_view name;
  Polymorphic<FormatReader> reader;
};

/// Finds the format from the content. `head` is the first `head_size` bytes, or the whole file.
Result<OpenedFormat> open_format(ByteView head, const ReadOptions& options);

}  // namespace fieldlens::capture
