#include "fieldlens/capture/archive/gzip.hpp"

#include "fieldlens/wire/checksum.hpp"
#include "fieldlens/wire/reader.hpp"

namespace fieldlens::capture {
namespace {

/// The size of the header that starts with these bytes, or the size needed to tell.
std::size_t gzip_header_size(ByteView bytes) {
  enum Flag : std::uint8_t { has_crc = 2, has_extra = 4, has_name = 8, has_comment = 16 };
  std::size_t size = 10;
  if (bytes.size() < size) {
    return size;
  }
  const std::uint8_t flags = bytes[3];
  if ((flags & has_extra) != 0) {
    size += 2 + Reader(slice(bytes, size)).le16();
  }
  for (const Flag text : {has_name, has_comment}) {
    if ((flags & text) != 0) {
      const std::size_t end = as_text(bytes).find('\0', size);
      if (end == std::string_view::npos) {
        return std::max(size, bytes.size()) + 1;
      }
      size = end + 1;
    }
  }
  return size + ((flags & has_crc) != 0 ? 2 : 0);
}

}  // namespace

bool GzipReader::recognises(ByteView head) {
  return as_text(head).starts_with("\x1F\x8B\x08");
}

void GzipReader::feed(ByteView chunk, Output& out) {
  while (!chunk.empty() && part_ != Part::nothing_more) {
    if (part_ == Part::header) {
      read_header(chunk);
    } else if (part_ == Part::data) {
      read_data(chunk, out);
    } else {
      read_trailer(chunk, out);
    }
  }
}

void GzipReader::read_header(ByteView& chunk) {
  constexpr std::size_t longest_header = 72 << 10;
  if (!gather(gathered_, gzip_header_size(gathered_), chunk)) {
    return;
  }
  if (!recognises(gathered_) || gathered_.size() > longest_header) {
    failure_ = gathered_[0] == 0 ? "" : "what follows is not gzip data";  // Tapes pad with zeros.
    part_ = Part::nothing_more;
  } else if (gzip_header_size(gathered_) == gathered_.size()) {
    gathered_.clear();
    inflater_ = {};
    crc_ = 0;
    part_ = Part::data;
  }
}

void GzipReader::read_data(ByteView& chunk, Output& out) {
  chunk = inflater_.feed(chunk, [&](ByteView bytes) {
    crc_ = crc32(bytes, crc_);
    unpacked_ += bytes.size();
    content_.feed(bytes, out);
    return !content_.refusal() && out.admit_unpacked(bytes.size());
  });
  if (inflater_.ended()) {
    part_ = Part::trailer;
  } else if (inflater_.failed()) {
    failure_ = content_.refusal() ? "" : out.unpacking_failure();
    part_ = Part::nothing_more;
  }
}

void GzipReader::read_trailer(ByteView& chunk, Output& out) {
  constexpr std::size_t trailer_size = 8;
  if (!gather(gathered_, trailer_size, chunk)) {
    return;
  }
  if (Reader(gathered_).le32() != crc_) {
    out.report({CaptureDamage::Kind::unreadable, fmt::format("unpacked byte {}", unpacked_),
                "the gzip checksum is wrong, so some bytes before it are not those captured"});
  }
  gathered_.clear();
  part_ = Part::header;
}

void GzipReader::finish(Output& out) {
  const bool complete = part_ == Part::header && (gathered_.empty() || gathered_[0] == 0);
  if (!complete && part_ != Part::nothing_more) {
    failure_ = "the gzip data ends early";
  }
  content_.finish(out);
  if (!failure_.empty() && !content_.refusal()) {
    out.report(
        {CaptureDamage::Kind::truncated, fmt::format("unpacked byte {}", unpacked_), failure_});
  }
}

std::optional<Error> GzipReader::refusal() const {
  std::optional<Error> refusal = content_.refusal();
  if (refusal && !failure_.empty() && unpacked_ < head_size) {
    refusal = Error{fmt::format("This gzip file cannot be read: {}, after {} bytes. Copy it again.",
                                failure_, unpacked_)};
  }
  return refusal;
}

}  // namespace fieldlens::capture
