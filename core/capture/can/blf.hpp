#pragma once

#include "fieldlens/capture/block_reader.hpp"
#include "fieldlens/capture/can/logged_frame.hpp"
#include "fieldlens/wire/reader.hpp"

namespace fieldlens::capture {

/// A run of BLF objects, of which it reads the CAN frames and error frames.
class BlfObjects : public BlockReader {
 protected:
  std::size_t read_block(ByteView bytes, Output& out) override;
  virtual void read_object(std::uint32_t type, ByteView object, Output& out);

 private:
  std::size_t pass_over(std::size_t size, Output& out);

  CanChannels channels_;
  std::size_t passed_over_ = 0;
};

/// Vector's binary logging format: a header, then containers, mostly compressed, whose content
/// joins up to one run of objects.
class BlfReader final : public BlfObjects {
 public:
  static bool recognises(ByteView head);

  void finish(Output& out) override;

 private:
  std::size_t read_block(ByteView bytes, Output& out) override;
  void read_object(std::uint32_t type, ByteView object, Output& out) override;

  bool saw_header_ = false;
  BlfObjects content_;
};

}  // namespace fieldlens::capture
