#pragma once

#include "fieldlens/net/packet.hpp"
#include "fieldlens/wire/reader.hpp"

namespace fieldlens::net {

/// Reads an IPv4 header and the transport header in it. Other content leaves `packet` as it was,
/// but for the addresses.
void read_ipv4(Reader& in, Packet& packet);

/// The same for IPv6, with its extension headers.
void read_ipv6(Reader in, Packet& packet);

}  // namespace fieldlens::net
