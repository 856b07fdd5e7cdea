#pragma once

#include "fieldlens/net/packet.hpp"
#include "fieldlens/wire/link_type.hpp"
#include "fieldlens/wire/reader.hpp"

namespace fieldlens::net {

/// Takes the link and network headers off a frame.
Packet read_packet(LinkType link, Moment at, Reader in);
/// The same without a field tree, and several times as fast.
Packet read_packet(LinkType link, Moment at, ByteView frame);

struct ForeignTraffic {
  std::string protocol;
  std::string summary;
};

/// What to say of a packet that belongs to no fieldbus.
ForeignTraffic describe_foreign(LinkType link, const Packet& packet);

}  // namespace fieldlens::net
