#pragma once

#include <vector>

#include "fieldlens/capture/block_reader.hpp"
#include "fieldlens/capture/pcapng_blocks.hpp"
#include "fieldlens/wire/reader.hpp"

namespace fieldlens::capture {

/// pcapng, with any number of sections and interfaces.
class PcapngReader final : public BlockReader {
 public:
  static bool recognises(ByteView head);

 private:
  struct Interface {
    LinkType link{};
    std::uint32_t snapshot_length = 0;
    std::uint64_t offset_seconds = 0;
    std::uint64_t ticks_per_second = 1;
    /// Times below this many ticks are a plain multiple of the tick.
    std::uint64_t ticks_without_division = 0;
    std::uint64_t nanoseconds_per_tick = 0;

    void set_resolution(std::uint64_t per_second);
    Duration time_of(std::uint64_t ticks) const;
  };

  using BlockType = pcapng::BlockType;

  std::size_t read_block(ByteView bytes, Output& out) override;
  [[gnu::noinline]] void read_interface(Reader in, Output& out);
  void read_packet(BlockType type, ByteView body, Output& out);
  [[gnu::noinline]] void read_simple_packet(Reader in, Output& out);

  ByteOrder order_ = ByteOrder::little;
  /// Those of the current section. A later section is taken to continue on the same interfaces.
  std::vector<Interface> interfaces_;
};

}  // namespace fieldlens::capture
