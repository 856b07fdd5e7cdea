#pragma once

#include <map>

#include "fieldlens/bus/ethercat/tracker/round_trips.hpp"
#include "fieldlens/bus/ethercat/tracker/routine.hpp"
#include "fieldlens/wire/quick_map.hpp"

namespace fieldlens::ethercat {

/// Cuts logical datagrams into each slave's process data.
class ProcessImage {
 public:
  void follow(const Datagram& datagram, const Passage& passage, Segment& segment, Reader& in,
              const Scene& scene);

  /// Adds what `follow` would do with the datagram, if that is routine. It lies in `frame`.
  bool plan(const Datagram& datagram, const Passage& passage, ByteView frame, Segment& segment,
            Routine& routine);

  /// The master requested a state of some slave.
  void take_request(AlState state);

  /// The first process data of slaves whose FMMUs are unknown.
  std::optional<Moment> first_unattributed() const { return first_unattributed_; }

 private:
  /// The datagrams of one command, address and length.
  struct Stream {
    std::uint64_t revision = 0;
    /// Shared with the tracker's copies.
    std::shared_ptr<const Route> route;
    CounterWatch counter;
    /// The device that stands for its slaves while they are unknown.
    std::optional<DeviceId> stand_in;
  };

  bool is_steady(const Route& route) const { return !stopping_ && !route.held_back; }
  Stream* stream_of(const Datagram& datagram, Segment& segment);
  [[gnu::noinline]] Stream* reroute(std::uint64_t key, const Datagram& datagram, Segment& segment);
  void follow_unattributed(Stream& stream, const Datagram& datagram, const Passage& passage,
                           Segment& segment, const Scene& scene);

  QuickMap<std::uint64_t, Stream> streams_;
  /// By logical address.
  std::map<std::uint32_t, DeviceId> stand_ins_;
  /// Whether the last state requested of any slave was below OP.
  bool stopping_ = false;
  std::optional<Moment> first_unattributed_;
};

/// Follows process data that the master exchanges with a sync manager directly, without an FMMU.
void follow_direct_process_data(Slave& slave, const MemoryAccess& access, const Scene& scene);

}  // namespace fieldlens::ethercat
