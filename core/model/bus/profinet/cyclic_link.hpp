#pragma once

#include "fieldlens/model/bus/profinet/modules.hpp"

namespace fieldlens::model::profinet {

/// The data of each telegram; none where it is not valid.
using Telegrams = std::vector<std::optional<Bytes>>;

/// One end of a connection's two streams of cyclic frames.
class CyclicLink {
 public:
  /// `request` has one sound relation each way. `sent` is the direction that this end provides.
  CyclicLink(const pn::ConnectRequest& request, Direction sent, const Path& path, Duration now);

  Duration next_frame_at() const { return next_frame_at_; }
  void miss_a_cycle() { next_frame_at_ += provided_.cycle(); }
  /// When the hold time runs out; `never` before the first frame.
  Duration expiry() const { return expiry_; }

  /// Until `is_ready`, every provider and consumer status is bad.
  void send(const Assembly& assembly, const Telegrams& telegrams, bool is_ready,
            std::uint8_t data_status, Duration now, Port& port);

  /// None if the frame is not of this connection, or is marked as invalid.
  std::optional<Telegrams> receive(const Assembly& assembly, const RealtimeFrame& frame,
                                   Duration now);

 private:
  pn::Iocr provided_;
  pn::Iocr consumed_;
  Direction sent_;
  Path path_;
  std::uint16_t cycle_counter_ = 0;
  Duration next_frame_at_;
  Duration expiry_ = never;
};

constexpr Direction direction_of(const pn::Iocr& iocr) {
  return iocr.type == pn::IocrType::input ? Direction::input : Direction::output;
}

}  // namespace fieldlens::model::profinet
