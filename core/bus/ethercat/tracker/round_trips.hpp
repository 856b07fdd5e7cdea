#pragma once

#include <vector>

#include "fieldlens/bus/ethercat/tracker/outline.hpp"
#include "fieldlens/bus/ethercat/tracker/scene.hpp"
#include "fieldlens/bus/ethercat/tracker/sync_unit.hpp"
#include "fieldlens/net/packet.hpp"

namespace fieldlens::ethercat {

/// Where a frame is on its way round the slaves.
struct Passage {
  bool returning = false;
  /// For a returning frame: its outgoing twin, if that was captured.
  std::optional<Moment> sent_at;
  /// For a returning frame: how many slaves it went through, if it tells.
  std::optional<std::uint16_t> slaves_passed;
  /// What the reference clock showed as it passed, if the frame asks.
  std::optional<SystemTime> clock;
};

/// Tells outgoing frames from returning ones, pairs them, and reports those that do not come back.
class RoundTrips {
 public:
  Passage follow(const Outline& outline, const MacAddress& source, const Scene& scene);
  void finish(const Scene& scene);

 private:
  struct Sent {
    Moment at;
    std::uint64_t fingerprint = 0;
    std::optional<std::uint16_t> counter;
    /// Whether the next frame in the capture is of another protocol.
    bool met_foreign = false;
  };

  /// Frames of one kind: how many, the first and the last.
  struct Tally {
    std::uint64_t count = 0;
    Moment first;
    Moment last;
    std::uint64_t met_foreign = 0;

    void add(Moment at, bool foreign_followed = false);
    void add(const Tally& later);
  };

  bool is_returning(const Outline& outline, const MacAddress& source, const Scene& scene);
  std::optional<std::size_t> find_sent(const Outline& outline) const;
  void send(const Outline& outline, Moment at);
  void give_up_oldest(std::size_t count);
  bool is_silence() const;
  void end_silence(const Scene& scene, std::optional<Moment> broken_at);
  void report_nothing_returned(const Scene& scene) const;
  void report_losses(const Scene& scene) const;
  Finding lost_frames() const;

  /// Oldest first. Frames come back in the order they left.
  std::vector<Sent> in_flight_;
  /// Whether the source address tells the direction. It does not if the master's own address has
  /// the mark, or if software slaves do not set it.
  bool mark_is_reliable_ = true;
  /// A marked frame that no slave had processed, seen before any outgoing one.
  std::optional<Sent> perhaps_outgoing_;
  FrameNumber last_frame_ = 0;
  bool any_sent_ = false;
  bool any_paired_ = false;
  bool presumed_slaves_ = false;
  std::optional<Moment> last_return_;
  /// Frames given up since the last one came back.
  Tally unanswered_;
  Tally lost_;
  /// Returning frames whose outgoing twin is missing.
  Tally strays_;
};

}  // namespace fieldlens::ethercat
