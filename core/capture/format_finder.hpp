#pragma once

#include "fieldlens/capture/formats.hpp"

namespace fieldlens::capture {

/// Holds back the head of a file until it tells the format, then reads the file as that.
class FormatFinder final : public FormatReader {
 public:
  FormatFinder() = default;
  explicit FormatFinder(Setting setting) : setting_(std::move(setting)) {}

  void feed(ByteView chunk, Output& out) override;
  void finish(Output& out) override;

  std::string_view content_format() const override;
  std::optional<Error> refusal() const override;

 private:
  bool undecided() const { return !format_.reader && !error_; }
  void open(Output& out);

  Setting setting_;
  Bytes head_;
  OpenedFormat format_;
  std::optional<Error> error_;
};

}  // namespace fieldlens::capture
