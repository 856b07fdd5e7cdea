#pragma once

#include "fieldlens/net/packet.hpp"

namespace fieldlens::model {

/// Puts the link and network headers on a packet: the reverse of `net::read_packet`. IP addresses
/// are taken as IPv4, and CAN frames come in SocketCAN's layout.
Bytes build_frame(const Packet& packet);

/// A packet that goes back to the sender of `request`, from a station with this MAC address.
Packet reply_to(const Packet& request, const MacAddress& own_mac, ByteView payload);

}  // namespace fieldlens::model
