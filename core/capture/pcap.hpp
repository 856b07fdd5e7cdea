#pragma once

#include "fieldlens/capture/block_reader.hpp"

namespace fieldlens::capture {

/// The classic libpcap format, in either byte order, with micro- or nanoseconds.
class PcapReader final : public BlockReader {
 public:
  static bool recognises(ByteView head);

 private:
  std::size_t read_block(ByteView bytes, Output& out) override;
  std::size_t read_file_header(ByteView bytes);

  std::optional<LinkType> link_;
  ByteOrder order_ = ByteOrder::little;
  std::uint64_t nanoseconds_per_tick_ = 0;
};

}  // namespace fieldlens::capture
