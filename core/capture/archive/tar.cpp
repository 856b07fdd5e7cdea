#include "fieldlens/capture/archive/tar.hpp"

#include <charconv>

#include "fieldlens/capture/text/words.hpp"

namespace fieldlens::capture {
namespace {

constexpr std::size_t tar_block_size = 512;

std::string_view tar_text(ByteView header, std::size_t offset, std::size_t size) {
  const std::string_view text = as_text(slice(header, offset, size));
  return trimmed(text.substr(0, text.find('\0')));
}

/// In octal, or from 8 GiB on in binary.
std::uint64_t tar_file_size(ByteView header) {
  if ((header[124] & 0x80) != 0) {
    return load(slice(header, 128, 8), ByteOrder::big);
  }
  const std::string_view digits = tar_text(header, 124, 12);
  std::uint64_t size = 0;
  std::from_chars(digits.data(), digits.data() + digits.size(), size, 8);
  return size;
}

}  // namespace

bool TarReader::recognises(ByteView head) {
  return tar_text(head, 257, 6) == "ustar";
}

void TarReader::feed(ByteView chunk, Output& out) {
  while (!chunk.empty() && !ended_) {
    if (data_left_ > 0) {
      content_.feed(take_up_to(data_left_, chunk), out);
    } else if (padding_left_ > 0) {
      take_up_to(padding_left_, chunk);
    } else if (gather(header_, tar_block_size, chunk)) {
      content_.end_file(out);
      read_header();
      header_.clear();
    }
  }
}

void TarReader::read_header() {
  ended_ = !recognises(header_);
  if (ended_) {
    return;
  }
  data_left_ = tar_file_size(header_);
  padding_left_ = (tar_block_size - data_left_ % tar_block_size) % tar_block_size;
  const std::string_view type = tar_text(header_, 156, 1);
  if (type.empty() || type == "0") {
    content_.begin_file(tar_text(header_, 0, 100));
  }
}

void TarReader::finish(Output& out) {
  content_.end_file(out);
  content_.finish(out);
  if (data_left_ > 0 && !content_.refusal()) {
    out.report({CaptureDamage::Kind::truncated, "the last file", "the tar archive ends early"});
  }
}

}  // namespace fieldlens::capture
