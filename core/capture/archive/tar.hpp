#pragma once

#include "fieldlens/capture/archive/archive_content.hpp"

namespace fieldlens::capture {

/// A POSIX or GNU tar archive, which is what a .tar.gz unpacks to.
class TarReader final : public FormatReader {
 public:
  static bool recognises(ByteView head);

  explicit TarReader(Setting inside) : content_(std::move(inside)) {}

  void feed(ByteView chunk, Output& out) override;
  void finish(Output& out) override;
  std::string_view content_format() const override { return content_.content_format(); }
  std::optional<Error> refusal() const override { return content_.refusal(); }

 private:
  void read_header();

  FirstCapture content_;
  Bytes header_;
  std::uint64_t data_left_ = 0;
  std::size_t padding_left_ = 0;
  bool ended_ = false;
};

}  // namespace fieldlens::capture
