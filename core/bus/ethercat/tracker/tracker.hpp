#pragma once

#include "fieldlens/bus/common/bus.hpp"
#include "fieldlens/bus/ethercat/tracker/index_watch.hpp"
#include "fieldlens/bus/ethercat/tracker/register_traffic.hpp"
#include "fieldlens/bus/ethercat/tracker/routines.hpp"
#include "fieldlens/wire/uncopied.hpp"

namespace fieldlens::ethercat {

/// Sends each datagram to the part that follows it.
///
/// Nearly all is learned from returning frames, where the working counter says that a slave did
/// what was asked. So a capture that holds only those loses little.
class EthercatTracker final : public Tracker {
 public:
  explicit EthercatTracker(TrackerContext context) : context_(std::move(context)) {}

  bool decode(const Packet& packet, Reader in, EventSink& events) override;
  void finish(EventSink& events) override;

 private:
  void follow_datagrams(const Packet& packet, Reader& in, const Scene& scene);
  void follow_unshown(const Outline& outline, const Passage& passage, Reader& in,
                      const Scene& scene);
  void follow_each(ByteView datagrams, const Passage& passage, Reader& in, const Scene& scene);
  void follow(const Datagram& datagram, const Passage& passage, Reader& in, const Scene& scene);
  void follow_logical(const Datagram& datagram, const Passage& passage, Reader& in,
                      const Scene& scene);
  void follow_physical(const Datagram& datagram, const Passage& passage, Reader& in,
                       const Scene& scene);
  void follow_answer(const Datagram& datagram, Slave* addressed, const MemoryAccess& access,
                     const Reader& in, const Scene& scene);
  std::optional<std::uint16_t> position_of(const Datagram& datagram, const Passage& passage) const;
  Slave* addressee(const Datagram& datagram, std::optional<std::uint16_t> position,
                   const Scene& scene);

  TrackerContext context_;
  RoundTrips round_trips_;
  IndexWatch indexes_;
  Segment segment_;
  RegisterTraffic registers_;
  ProcessImage image_;
  std::optional<Moment> first_answer_;
  bool saw_process_data_ = false;
  Moment last_frame_;
  Uncopied<Routines> routines_;
};

}  // namespace fieldlens::ethercat
