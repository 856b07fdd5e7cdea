#pragma once

#include "fieldlens/bus/ethercat/tracker/counter_watch.hpp"

namespace fieldlens::ethercat {

/// What a stretch of a cyclic frame's datagrams comes to while nothing happens, worked out once.
/// It is only a short cut: following the datagrams one by one has the same effect.
struct Routine {
  /// A slave, as it was when the routine was worked out.
  struct Premise {
    const Slave* slave = nullptr;
    bool may_hold_drive = false;
  };
  /// The master asked a slave for its state, or whether its mailbox is full.
  struct Poll {
    Slave* slave = nullptr;
    /// Where in the frame the state is, if it asked for that.
    std::optional<std::size_t> state_at;
  };
  struct Count {
    CounterWatch* watch = nullptr;
    std::uint64_t changes = 0;
  };
  /// Where in the frame a channel's data is.
  struct Place {
    std::size_t offset = 0;
    std::size_t size = 0;
  };

  /// The `Segment::edition` and the size of the frame that it holds for.
  std::uint64_t edition = 0;
  std::size_t frame_size = 0;
  /// The stretch, in bytes. May be empty.
  std::size_t from = 0;
  std::size_t to = 0;

  std::vector<Premise> premises;
  std::vector<DeviceId> concerned;
  std::vector<Poll> polls;
  std::vector<Count> counts;
  /// Each gets its time, and its data from the place of the same index.
  std::vector<ProcessData> cycles;
  std::vector<Place> places;
  /// The slaves that get outputs, once for each datagram.
  std::vector<Slave*> receivers;

  void concern(const Slave& slave);

  /// False if something has happened after all. The datagrams must then be followed one by one,
  /// which nothing that was done until then gets in the way of.
  bool run(ByteView frame, std::optional<SystemTime> clock, const Scene& scene);
};

}  // namespace fieldlens::ethercat
