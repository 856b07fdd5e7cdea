#pragma once

#include "fieldlens/capture/format_finder.hpp"
#include "fieldlens/capture/read_options.hpp"

namespace fieldlens {

/// Turns the bytes of any supported file into frames, with the same result however they are cut
/// into chunks. A copy resumes from the same file offset.
///
/// A frame may come some chunks after its bytes, and as late as `finish`.
class CaptureReader {
 public:
  CaptureReader() = default;
  explicit CaptureReader(ReadOptions options);

  /// Fails only if the file is no capture at all. Damage inside one goes to the sink.
  Result<> feed(ByteView chunk, CaptureSink& sink);
  Result<> finish(CaptureSink& sink);

  /// Empty until enough has been fed to tell. That of an archive is its content's.
  std::string_view format() const { return file_.content_format(); }
  FrameNumber frames() const { return progress_.frames; }
  bool has_time_stamps() const { return progress_.has_time_stamps; }

 private:
  Result<> outcome() const;

  capture::FormatFinder file_;
  capture::Progress progress_;
};

}  // namespace fieldlens
