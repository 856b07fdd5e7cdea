#include "fieldlens/capture/block_reader.hpp"

#include <fmt/core.h>

namespace fieldlens::capture {

void BlockReader::feed(ByteView chunk, Output& out) {
  while (!partial_.empty() && !lost_) {
    if (!gather(partial_, needed_, chunk)) {
      return;
    }
    needed_ = read_block(partial_, out);
    if (needed_ <= partial_.size()) {
      block_offset_ += needed_;
      partial_.clear();
    }
  }
  while (!chunk.empty() && !lost_) {
    needed_ = read_block(chunk, out);
    if (needed_ > chunk.size()) {
      append(partial_, chunk);
      return;
    }
    block_offset_ += needed_;
    chunk = chunk.subspan(needed_);
  }
}

void BlockReader::finish(Output& out) {
  if (!partial_.empty() && !lost_) {
    out.report(
        {CaptureDamage::Kind::truncated, fmt::format("byte {}", block_offset_),
         fmt::format("the last record has {} of at least {} bytes", partial_.size(), needed_)});
  }
}

void BlockReader::skip_block(Output& out, std::string cause) const {
  out.report(
      {CaptureDamage::Kind::unreadable, fmt::format("byte {}", block_offset_), std::move(cause)});
}

void BlockReader::give_up(Output& out, const std::string& cause) {
  out.report({CaptureDamage::Kind::truncated, fmt::format("byte {}", block_offset_),
              cause + ", so nothing after it can be found"});
  lost_ = true;
}

}  // namespace fieldlens::capture
