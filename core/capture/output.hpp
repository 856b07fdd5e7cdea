#pragma once

#include <optional>

#include "fieldlens/capture/frame.hpp"
#include "fieldlens/capture/taps.hpp"

namespace fieldlens::capture {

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
  /// False too where every time is zero, as in a pcap that was made from a log without times.
  bool has_time_stamps = false;
  std::uint64_t file_bytes = 0;
  std::uint64_t unpacked_bytes = 0;
  CanByteOrder can_byte_order;
  ProbeClock probe_clock;
  std::optional<MirrorDetector> mirror = MirrorDetector();
};

/// Where a format reader puts its records: numbers them and makes their times relative.
class Output {
 public:
  Output(Progress& progress, CaptureSink& sink) : progress_(progress), sink_(sink) {}

  void emit(const Record& record);
  void report(const CaptureDamage& damage) { sink_.on_damage(damage); }
  void name_interface(std::uint32_t interface, std::string_view name) {
    sink_.on_interface(interface, name);
  }

  /// Counts bytes that come out of a decompressor. False once the file has grown beyond reason.
  bool admit_unpacked(std::size_t size);
  /// Why a decompressor has failed.
  std::string unpacking_failure() const;

 private:
  Progress& progress_;
  CaptureSink& sink_;
};

}  // namespace fieldlens::capture
