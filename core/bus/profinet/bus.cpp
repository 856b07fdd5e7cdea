#include "fieldlens/bus/common/bus.hpp"

#include "fieldlens/bus/profinet/codec/lldp.hpp"
#include "fieldlens/bus/profinet/codec/record_content.hpp"
#include "fieldlens/bus/profinet/tracker/alarms.hpp"
#include "fieldlens/bus/profinet/tracker/calls.hpp"
#include "fieldlens/bus/profinet/tracker/cyclic.hpp"
#include "fieldlens/bus/profinet/tracker/discovery.hpp"
#include "fieldlens/profile/profidrive/fields.hpp"

namespace fieldlens::profinet {
namespace {

class ProfinetTracker final : public Tracker {
 public:
  explicit ProfinetTracker(const TrackerContext& context) : network_{Stations(context)} {}

  bool decode(const Packet& packet, Reader in, EventSink& events) override {
    const bool ours = dispatch(packet, in, {network_, events, packet.at});
    if (ours) {
      last_frame_ = packet.at;
    }
    return ours;
  }

  void finish(EventSink& events) override {
    const Turn turn{network_, events, last_frame_};
    conclude_connections(turn);
    calls_.conclude(turn);
    discovery_.conclude(turn);
  }

 private:
  bool dispatch(const Packet& packet, Reader& in, const Turn& turn) {
    const bool over_udp = packet.carrier == Carrier::udp;
    if (over_udp && calls_.follow(packet, in, turn)) {
      return true;
    }
    // Any client may happen to use RT_CLASS_UDP's port, but not at both ends.
    if (over_udp ? packet.source.port == realtime_ether_type &&
                       packet.destination.port == realtime_ether_type
                 : packet.ether_type == realtime_ether_type) {
      follow_realtime(packet, in, turn);
      return true;
    }
    if (packet.ether_type == mrp_ether_type) {
      read_mrp(in);
      return true;
    }
    return packet.ether_type == lldp_ether_type && Discovery::follow_lldp(packet, in, turn);
  }

  void follow_realtime(const Packet& packet, Reader& in, const Turn& turn) {
    const auto group = in.group(field::realtime);
    const std::uint16_t id = read_frame_id(in);
    const FrameClass& frame_class = classify_frame(id);
    switch (in.ok() ? frame_class.kind : FrameKind::reserved) {
      case FrameKind::cyclic:
        return follow_cyclic_frame(packet, id, in, turn);
      case FrameKind::alarm:
        return follow_alarm_frame(packet, id, in, turn);
      case FrameKind::dcp:
        return discovery_.follow_dcp(packet, in, turn);
      case FrameKind::ptcp:
        return read_ptcp(in, frame_class);
      case FrameKind::rsi:
        return read_rsi(in);
      case FrameKind::fragment:
        return read_frame_fragment(in);
      case FrameKind::reserved:
        in.summarise("Reserved frame ID 0x{:04X}", id);
        in.remainder(field::payload);
    }
  }

  Network network_;
  Discovery discovery_;
  Calls calls_;
  Moment last_frame_;
};

Polymorphic<Tracker> make_tracker(const TrackerContext& context) {
  return Polymorphic<Tracker>::make<ProfinetTracker>(context);
}

}  // namespace

const Bus& bus() {
  static const std::array field_lists{realtime_fields(),     dcp_fields(),
                                      lldp_fields(),         rpc_fields(),
                                      status_fields(),       block_fields(),
                                      connect_fields(),      module_diff_fields(),
                                      record_fields(),       record_content_fields(),
                                      diagnosis_fields(),    alarm_fields(),
                                      maintenance::fields(), FieldList(profidrive::fields)};
  static const Bus profinet{.id = "profinet",
                            .title = "PROFINET",
                            .device_noun = "Device",
                            .medium = Medium::ethernet,
                            .make_tracker = make_tracker,
                            .fields = field_lists};
  return profinet;
}

}  // namespace fieldlens::profinet
