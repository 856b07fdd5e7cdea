#pragma once

#include "fieldlens/capture/format_reader.hpp"

namespace fieldlens::capture {

/// Base of the binary formats: hands over whole blocks, and copies only those that span chunks.
class BlockReader : public FormatReader {
 public:
  void feed(ByteView chunk, Output& out) final;
  void finish(Output& out) override;

  /// Forgets the start of a block whose rest is lost.
  void drop_partial_block() { partial_.clear(); }

 protected:
  /// Reads the block at the start of `bytes`, if it is all there. Returns the block's size, or the
  /// size needed to tell; more than `bytes.size()` therefore means "call again with that much".
  virtual std::size_t read_block(ByteView bytes, Output& out) = 0;

  /// Reports the current block as damaged and carries on with the next.
  [[gnu::noinline, gnu::cold]] void skip_block(Output& out, std::string cause) const;
  /// Reports damage after which no further block can be found.
  [[gnu::noinline, gnu::cold]] void give_up(Output& out, const std::string& cause);

 private:
  Bytes partial_;
  std::size_t needed_ = 0;
  std::uint64_t block_offset_ = 0;
  bool lost_ = false;
};

}  // namespace fieldlens::capture
