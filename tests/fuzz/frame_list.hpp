#pragma once

#include "fieldlens/capture/capture_reader.hpp"

namespace fieldlens::fuzz {

struct OwnedFrame {
  Duration time{};
  LinkType link{};
  Bytes bytes;
};

inline std::vector<OwnedFrame> frames_in(ByteView capture) {
  struct Collector final : CaptureSink {
    std::vector<OwnedFrame> frames;
    void on_frame(const Frame& frame) override {
      frames.push_back({frame.at.time, frame.link, {frame.bytes.begin(), frame.bytes.end()}});
    }
  } collector;
  CaptureReader reader;
  if (reader.feed(capture, collector)) {
    static_cast<void>(reader.finish(collector));
  }
  return std::move(collector.frames);
}

}  // namespace fieldlens::fuzz
