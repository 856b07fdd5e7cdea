#include "fieldlens/model/station/frame_builder.hpp"

#include "fieldlens/wire/link_type.hpp"
#include "fieldlens/wire/writer.hpp"

namespace fieldlens::model {
namespace {

constexpr std::size_t shortest_ethernet_frame = 60;
constexpr std::size_t ipv4_header_size = 20;

ByteView ipv4_of(const IpAddress& address) {
  return ByteView(address.bytes).last(4);
}

/// RFC 1071.
std::uint16_t internet_checksum(ByteView bytes) {
  std::uint32_t sum = 0;
  for (std::size_t i = 0; i < bytes.size(); ++i) {
    sum += i % 2 == 0 ? bytes[i] << 8 : bytes[i];
  }
  while (sum > 0xFFFF) {
    sum = (sum & 0xFFFF) + (sum >> 16);
  }
  return static_cast<std::uint16_t>(~sum);
}

Bytes transport_segment(const Packet& packet, std::uint8_t protocol) {
  Writer out;
  out.be16(packet.source.port).be16(packet.destination.port);
  if (packet.carrier == Carrier::udp) {
    out.be16(8 + packet.payload.size());
  } else {
    const TcpHeader& tcp = packet.tcp;
    const int flags = (tcp.fin ? 0x01 : 0) | (tcp.syn ? 0x02 : 0) | (tcp.reset ? 0x04 : 0) |
                      (packet.payload.empty() ? 0 : 0x08) | (tcp.ack ? 0x10 : 0);
    out.be32(tcp.sequence).be32(tcp.acknowledgement).u8(0x50).u8(flags).be16(0xFFFF);
  }
  const std::size_t checksum_offset = out.size();
  out.zeros(packet.carrier == Carrier::udp ? 2 : 4).bytes(packet.payload);

  Writer summed;
  summed.bytes(ipv4_of(packet.source.address)).bytes(ipv4_of(packet.destination.address));
  summed.be16(protocol).be16(out.size()).bytes(out.view());
  out.patch(checksum_offset, internet_checksum(summed.view()), 2, ByteOrder::big);
  return out.take();
}

Bytes ipv4_datagram(const Packet& packet) {
  constexpr std::uint16_t do_not_fragment = 0x4000;
  const std::uint8_t protocol = packet.carrier == Carrier::udp ? 17 : 6;
  const Bytes segment = transport_segment(packet, protocol);
  Writer out;
  out.u8(0x45).u8(0).be16(ipv4_header_size + segment.size()).be16(0).be16(do_not_fragment);
  out.u8(64).u8(protocol).be16(0);
  out.bytes(ipv4_of(packet.source.address)).bytes(ipv4_of(packet.destination.address));
  out.patch(10, internet_checksum(out.view()), 2, ByteOrder::big);
  return out.bytes(segment).take();
}

Bytes can_frame(const Packet& packet) {
  const std::uint32_t flags = (packet.can.extended ? socketcan::extended_flag : 0) |
                              (packet.can.remote ? socketcan::remote_flag : 0) |
                              (packet.carrier == Carrier::can_error ? socketcan::error_flag : 0);
  Writer out;
  out.be32(packet.can.id | flags).u8(packet.payload.size()).zeros(3).bytes(packet.payload);
  return out.pad_to(socketcan::header_size + socketcan::classic_data_size).take();
}

}  // namespace

Bytes build_frame(const Packet& packet) {
  if (packet.carrier == Carrier::can || packet.carrier == Carrier::can_error) {
    return can_frame(packet);
  }
  if (packet.carrier == Carrier::serial || packet.carrier == Carrier::none) {
    return {packet.payload.begin(), packet.payload.end()};
  }
  Writer out;
  out.bytes(packet.destination_mac).bytes(packet.source_mac);
  if (packet.carrier == Carrier::ethernet) {
    out.be16(packet.ether_type).bytes(packet.payload);
  } else {
    out.be16(0x0800).bytes(ipv4_datagram(packet));
  }
  return out.pad_to(shortest_ethernet_frame).take();
}

Packet reply_to(const Packet& request, const MacAddress& own_mac, ByteView payload) {
  return {.at = request.at,
          .carrier = request.carrier,
          .payload = payload,
          .source_mac = own_mac,
          .destination_mac = request.source_mac,
          .ether_type = request.ether_type,
          .source = request.destination,
          .destination = request.source};
}

}  // namespace fieldlens::model
