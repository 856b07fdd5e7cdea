#pragma once

#include <optional>

#include "fieldlens/capture/frame.hpp"

namespace fieldlens::capture {

/// The largest frame or block a file may declare. Anything larger is damage.
constexpr std::size_t largest_record = 16 << 20;
constexpr std::size_t most_interfaces = 256;

/// A frame as its file has it.
struct Record {
  /// From any epoch, but not negative.
  std::optional<Duration> time;
  LinkType link{};
  std::uint32_t interface = 0;
  ByteView bytes;
  std::size_t original_length = 0;
};

/// How far a capture has been read.
struct Progress {
  FrameNumber frames = 0;
  std::optional<Duration> first_time;
  Duration last_time{};
};

/// Where a format reader puts its records: numbers them and makes their times relative.
class Output {
 public:
  Output(Progress& progress, CaptureSink& sink) : progress_(progress), sink_(sink) {}

  void emit(const Record& record) {
    if (record.time) {
      progress_.first_time = progress_.first_time.value_or(*record.time);
      progress_.last_time = *record.time - *progress_.first_time;
    }
    sink_.on_frame({.at = {++progress_.frames, progress_.last_time},
                    .link = record.link,
                    .interface = record.interface,
                    .bytes = record.bytes,
                    .original_length = std::max(record.original_length, record.bytes.size())});
  }
  void report(const CaptureDamage& damage) { sink_.on_damage(damage); }
  void name_interface(std::uint32_t interface, std::string_view name) {
    sink_.on_interface(interface, name);
  }

 private:
  Progress& progress_;
  CaptureSink& sink_;
};

/// Reads one file format from chunks that may be cut anywhere. Implementations are copyable values:
/// a copy resumes from the same file offset.
class FormatReader {
 public:
  virtual ~FormatReader() = default;
  virtual void feed(ByteView chunk, Output& out) = 0;
  virtual void finish(Output& out) = 0;
};

/// A time stamp from whole seconds and nanoseconds. Absurd ones are clamped so that sums and
/// differences of times cannot overflow.
constexpr Duration time_stamp(std::uint64_t whole_seconds, std::uint64_t nanoseconds) {
  constexpr std::uint64_t latest = std::uint64_t{1} << 32;
  constexpr std::uint64_t per_second = 1'000'000'000;
  return Duration(std::min(whole_seconds, latest) * per_second + std::min(nanoseconds, per_second));
}

constexpr Duration latest_time_stamp = time_stamp(UINT64_MAX, 0);

}  // namespace fieldlens::capture
