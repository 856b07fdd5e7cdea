#include "fieldlens/capture/format_finder.hpp"

#include <utility>

#include "fieldlens/capture/pcap.hpp"
#include "fieldlens/capture/pcapng.hpp"

namespace fieldlens::capture {

void FormatFinder::feed(ByteView chunk, Output& out) {
  // A live capture comes as pcap or pcapng, and its first frames must not wait for a whole head.
  constexpr std::size_t magic_size = 4;
  if (undecided() && head_.size() < magic_size && gather(head_, magic_size, chunk) &&
      (PcapReader::recognises(head_) || PcapngReader::recognises(head_))) {
    open(out);
  }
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
