#pragma once

#include "fieldlens/bus/profinet/codec/dcp.hpp"
#include "fieldlens/bus/profinet/codec/realtime.hpp"
#include "fieldlens/model/machine/device.hpp"
#include "fieldlens/model/station/station.hpp"
#include "fieldlens/wire/writer.hpp"

// The frames that both ends send directly on Ethernet.

namespace fieldlens::model::profinet {

namespace pn = fieldlens::profinet;

struct Host {
  MacAddress mac{};
  std::uint32_t ip = 0;
};

/// The MAC address is from the vendor's range, where the description has one.
Host host_of(const Device& device, const Seat& seat);
Host host_of(const Seat& seat);

/// "drive-3".
std::string station_name_of(const Seat& seat);

pn::ProductId product_of(const Device& device);

/// From one station to another.
struct Path {
  MacAddress own{};
  MacAddress peer{};
};

void send_ethernet(Port& port, const Path& path, std::uint16_t ether_type, ByteView payload);

/// With a VLAN tag, unless `priority` is 0.
void send_realtime(Port& port, const Path& path, std::uint16_t frame_id, ByteView content,
                   unsigned priority = 0);

struct RealtimeFrame {
  std::uint16_t id = 0;
  ByteView content;
};

std::optional<RealtimeFrame> realtime_frame(const Packet& packet);

void write_dcp_block(Writer& out, pn::DcpOption option, ByteView value);

enum class DcpType : std::uint8_t { request = 0, response = 1, unsupported = 5 };

void send_dcp(Port& port, const Path& path, pn::DcpService service, DcpType type, std::uint32_t xid,
              ByteView blocks);

/// None unless the frame is a sound DCP message.
std::optional<pn::DcpMessage> dcp_message(const Packet& packet);

struct Arp {
  bool is_reply = false;
  Host sender;
  Host target;
};

std::optional<Arp> arp_message(const Packet& packet);
void send_arp(Port& port, const Arp& arp);

}  // namespace fieldlens::model::profinet
