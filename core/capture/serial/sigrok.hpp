#pragma once

#include "fieldlens/capture/archive/archive_content.hpp"
#include "fieldlens/capture/serial/logic_decoder.hpp"

namespace fieldlens::capture {

/// The files in a sigrok or PulseView session (.sr): `metadata`, and the samples in `logic-1` or in
/// `logic-1-1`, `logic-1-2` and so on.
class SigrokSession final : public ArchiveContent {
 public:
  static bool has_file(std::string_view name);

  explicit SigrokSession(ReadOptions options) : options_(std::move(options)) {}

  void begin_file(std::string_view name) override;
  void feed(ByteView chunk, Output& out) override;
  void end_file(Output& out) override;
  bool wants_file() const override { return file_ != File::other; }
  void finish(Output& out) override;

  std::string_view content_format() const override { return "sigrok"; }
  std::optional<Error> refusal() const override { return refusal_; }

 private:
  enum class File : std::uint8_t { other, metadata, samples };

  ReadOptions options_;
  File file_ = File::other;
  Bytes metadata_;
  /// Old versions put the metadata last.
  Bytes early_samples_;
  std::uint32_t sample_files_ = 0;
  std::optional<LogicDecoder> decoder_;
  std::optional<Error> refusal_;
};

}  // namespace fieldlens::capture
