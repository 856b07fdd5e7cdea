#include "fieldlens/capture/format_finder.hpp"

#include <utility>

namespace fieldlens::capture {

void FormatFinder::feed(ByteView chunk, Output& out) {
  if (undecided() && gather(head_, head_size, chunk)) {
    open(out);
  }
  if (format_.reader) {
    format_.reader->feed(chunk, out);
  }
}

void FormatFinder::finish(Output& out) {
  if (undecided()) {
    open(out);
  }
  if (format_.reader) {
    format_.reader->finish(out);
  }
}

std::string_view FormatFinder::content_format() const {
  return format_.reader && format_.name.empty() ? format_.reader->content_format() : format_.name;
}

std::optional<Error> FormatFinder::refusal() const {
  return format_.reader ? format_.reader->refusal() : error_;
}

void FormatFinder::open(Output& out) {
  const Bytes head = std::exchange(head_, {});
  Result<OpenedFormat> opened = open_format(head, setting_);
  if (!opened) {
    error_ = opened.error();
    return;
  }
  format_ = std::move(*opened);
  format_.reader->feed(head, out);
}

}  // namespace fieldlens::capture
