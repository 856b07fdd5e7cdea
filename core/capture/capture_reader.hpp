#pragma once

#include "fieldlens/capture/formats.hpp"
#include "fieldlens/capture/read_options.hpp"

namespace fieldlens {

/// Turns the bytes of any supported file into frames, with the same result however they are cut
/// into chunks. A copy resumes from the same file offset.
class CaptureReader {
 public:
  CaptureReader() = default;
  explicit CaptureReader(ReadOptions options) : options_(std::move(options)) {}

  /// Fails only if the file is no capture at all. Damage inside one goes to the sink.
  Result<> feed(ByteView chunk, CaptureSink& sink);
  Result<> finish(CaptureSink& sink);

  /// Empty until enough has been fed to tell.
  std::string_view format() const { return format_.name; }
  FrameNumber frames() const { return progress_.frames; }
  bool has_time_stamps() const { return progress_.first_time.has_value(); }

 private:
  void open(capture::Output& out);
  Result<> outcome() const { return error_ ? Result<>(*error_) : Result<>(); }

  ReadOptions options_;
  Bytes head_;
  capture::OpenedFormat format_;
  capture::Progress progress_;
  std::optional<Error> error_;
};

}  // namespace fieldlens
