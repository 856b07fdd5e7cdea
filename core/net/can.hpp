#pragma once

#include "fieldlens/net/packet.hpp"
#include "fieldlens/wire/reader.hpp"

namespace fieldlens::net {

/// Reads a SocketCAN frame whose identifier is expected in `order`.
void read_can(Reader& in, ByteOrder order, Packet& packet);

}  // namespace fieldlens::net
