#pragma once

#include "fieldlens/check/diagnosis.hpp"
#include "fieldlens/record/recorder.hpp"
#include "support/analysis.hpp"

namespace fieldlens::test {

/// One device on no bus at all: events go in, findings come out.
class Rig {
 public:
  static constexpr Duration cycle = std::chrono::milliseconds(10);

  struct Words {
    std::uint16_t control = 0;
    std::uint16_t status = 0;
    std::int16_t reference = 1000;
    std::int16_t actual = 0;
    std::int8_t mode = 0;
    std::int8_t mode_display = 0;
  };

  /// With no profile, the device claims none and its layouts are unknown.
  explicit Rig(std::string_view profile = "profidrive");

  /// Exchanges these words every cycle for a time. Returns the first frame.
  FrameNumber run(double seconds, Words words, std::string_view ignored_because = {});
  /// Goes through a proper start, and runs at the reference for a while.
  void start();
  void wait(double seconds);

  /// A frame of its own for an event.
  Moment next_frame();
  /// One that is of no fieldbus.
  void foreign_frame();
  void link(LinkState state, bool commanded = false);
  void timing(Duration silence_borne);

  Recorder& events() { return recorder_; }
  CaptureRecord& capture() { return capture_; }

  std::vector<Drive> drives() const { return find_drives(recorder_.record().devices[0]).drives; }
  std::vector<RankedFinding> findings() const;
  /// "error drive.fault"; a consequence begins with "> ".
  Strings verdicts() const;

 private:
  Budget budget_;
  Recorder recorder_{budget_};
  CaptureRecord capture_;
  std::string profile_;
  Moment now_;
};

}  // namespace fieldlens::test
