#pragma once

#include <deque>

#include "fieldlens/model/bus/cip/assemblies.hpp"
#include "fieldlens/model/bus/devicenet/transport.hpp"
#include "fieldlens/model/station/bus_model.hpp"

namespace fieldlens::model::devicenet {

constexpr MacId scanner_mac = 0;
/// A placeholder.
constexpr std::uint16_t scanner_vendor = 0xFFF0;

/// A scanner's dealings with one slave: it allocates it, reads who it is, compares its I/O sizes
/// with the scan list, and polls it. After any failure it starts over.
class ScanListEntry {
 public:
  ScanListEntry(const Slave& slave, Duration cycle);

  void receive(const Packet& packet, Port& port);
  Duration wake(Duration now, Port& port);

 private:
  struct Step {
    cip::Request request;
    /// The answer that the scan list calls for; empty for any.
    Bytes expected;
  };

  void start();
  void give_up(Duration now, bool releases);
  void ask(Duration now, Port& port);
  void take_response(ByteView body, Duration now);
  void take_inputs(const Packet& packet);
  void poll(Duration now, Port& port);

  Slave slave_;
  Duration cycle_;
  std::chrono::milliseconds packet_rate_;
  cip::Assemblies assemblies_;
  ExplicitEnd connected_;
  ExplicitEnd unconnected_;
  IoFrames inputs_;
  BodyFormat format_{};

  /// The first is under way while there is a deadline.
  std::deque<Step> steps_;
  Duration answer_deadline_ = never;
  bool transaction_ = false;
  /// When to start over, unless inputs come.
  Duration restart_at_{};
  bool is_polling_ = false;
  Duration next_poll_{};
  /// A slow or crowded bus is not sent a second poll before this.
  Duration poll_pending_until_{};
};

}  // namespace fieldlens::model::devicenet
