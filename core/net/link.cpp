#include "fieldlens/net/link.hpp"

#include "fieldlens/net/can.hpp"
#include "fieldlens/net/fields.hpp"
#include "fieldlens/net/ip.hpp"
#include "fieldlens/wire/text.hpp"

namespace fieldlens::net {
namespace {

constexpr std::uint16_t ipv4_type = 0x0800;

MacAddress read_mac(Reader& in, const Field& field) {
  MacAddress address{};
  const ByteView bytes = in.bytes(address.size(), field);
  std::copy(bytes.begin(), bytes.end(), address.begin());
  return address;
}

void read_ethernet_header(Reader& in, Packet& packet) {
  const auto group = in.group(field::eth);
  packet.destination_mac = read_mac(in, field::eth_destination);
  packet.source_mac = read_mac(in, field::eth_source);
  packet.ether_type = in.be16(field::eth_type);
}

void read_cooked_address(Reader& in, std::size_t length, Packet& packet) {
  Reader address = in.take(8);
  if (length == packet.source_mac.size()) {
    packet.source_mac = read_mac(address, field::sll_source);
  }
}

void read_cooked_header(Reader& in, Packet& packet) {
  const auto group = in.group(field::sll);
  in.be16(field::sll_packet_type);
  in.be16(field::sll_hardware_type);
  read_cooked_address(in, in.be16(field::sll_address_length), packet);
  packet.ether_type = in.be16(field::sll_protocol);
}

void read_cooked_v2_header(Reader& in, Packet& packet) {
  const auto group = in.group(field::sll);
  packet.ether_type = in.be16(field::sll_protocol);
  in.skip(2);
  in.be32(field::sll_interface);
  in.be16(field::sll_hardware_type);
  in.u8(field::sll_packet_type);
  read_cooked_address(in, in.u8(field::sll_address_length), packet);
}

void read_ethernet_content(Reader& in, Packet& packet) {
  const auto is_tag = [](std::uint16_t type) {
    return type == 0x8100 || type == 0x88A8 || type == 0x9100;
  };
  while (is_tag(packet.ether_type)) {
    const auto group = in.group(field::vlan);
    const std::uint16_t control = in.be16(field::vlan_control);
    in.bits(field::vlan_priority, control);
    in.bits(field::vlan_id, control);
    packet.ether_type = in.be16(field::vlan_type);
  }
  if (!in.ok()) {
    return;
  }
  packet.carrier = Carrier::ethernet;
  packet.payload = in.rest();
  if (packet.ether_type == ipv4_type) {
    read_ipv4(in, packet);
  }
}

void read_cooked_content(Reader& in, Packet& packet) {
  constexpr std::uint16_t can_protocol = 0x000C;
  constexpr std::uint16_t can_fd_protocol = 0x000D;
  if (packet.ether_type == can_protocol || packet.ether_type == can_fd_protocol) {
    read_can(in, ByteOrder::little, packet);  // The capturing machine's own order.
  } else {
    read_ethernet_content(in, packet);
  }
}

}  // namespace

Packet read_packet(LinkType link, Moment at, Reader in) {
  Packet packet{.at = at};
  switch (link) {
    case LinkType::ethernet:
      read_ethernet_header(in, packet);
      read_ethernet_content(in, packet);
      break;
    case LinkType::linux_cooked:
      read_cooked_header(in, packet);
      read_cooked_content(in, packet);
      break;
    case LinkType::linux_cooked_v2:
      read_cooked_v2_header(in, packet);
      read_cooked_content(in, packet);
      break;
    case LinkType::socketcan:
      read_can(in, ByteOrder::big, packet);
      break;
    case LinkType::serial:
    case LinkType::profibus:
      packet.carrier = Carrier::serial;
      packet.payload = in.rest();
      break;
  }
  return packet;
}

ForeignTraffic describe_foreign(LinkType link, const Packet& packet) {
  switch (packet.carrier) {
    case Carrier::can:
      return {"CAN", fmt::format("0x{:03X} {}", packet.can.id,
                                 packet.can.remote ? "remote request" : hex(packet.payload, " "))};
    case Carrier::can_error:
      return {"CAN", "Error frame or controller status"};
    case Carrier::serial:
      return {"Serial", hex(slice(packet.payload, 0, 32), " ")};
    case Carrier::udp:
    case Carrier::tcp:
      return {packet.carrier == Carrier::udp ? "UDP" : "TCP",
              fmt::format("{}:{} → {}:{}", packet.source.address.text(), packet.source.port,
                          packet.destination.address.text(), packet.destination.port)};
    case Carrier::ethernet:
      return {std::string(name_of(ether_types, packet.ether_type, "Ethernet")),
              fmt::format("{} → {}, type 0x{:04X}", hex(packet.source_mac, ":"),
                          hex(packet.destination_mac, ":"), packet.ether_type)};
    case Carrier::none:
      break;
  }
  return {"Other", fmt::format("Not decoded (link type {})", static_cast<unsigned>(link))};
}

}  // namespace fieldlens::net
