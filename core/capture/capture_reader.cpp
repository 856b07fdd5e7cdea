#include "fieldlens/capture/capture_reader.hpp"

#include <utility>

namespace fieldlens {

Result<> CaptureReader::feed(ByteView chunk, CaptureSink& sink) {
  capture::Output out(progress_, sink);
  if (!format_.reader && !error_) {
    const ByteView missing = slice(chunk, 0, capture::head_size - head_.size());
    append(head_, missing);
    chunk = chunk.subspan(missing.size());
    if (head_.size() == capture::head_size) {
      open(out);
    }
  }
  if (format_.reader) {
    format_.reader->feed(chunk, out);
  }
  return outcome();
}

Result<> CaptureReader::finish(CaptureSink& sink) {
  capture::Output out(progress_, sink);
  if (!format_.reader && !error_) {
    open(out);
  }
  if (format_.reader) {
    format_.reader->finish(out);
  }
  return outcome();
}

void CaptureReader::open(capture::Output& out) {
  const Bytes head = std::exchange(head_, {});
  Result<capture::OpenedFormat> opened = capture::open_format(head, options_);
  if (!opened) {
    error_ = opened.error();
    return;
  }
  format_ = std::move(*opened);
  format_.reader->feed(head, out);
}

}  // namespace fieldlens
