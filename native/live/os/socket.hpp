#pragma once

#include "fieldlens/net/packet.hpp"
#include "live/os/descriptor.hpp"

// IPv4 sockets. None of them blocks.

namespace fieldlens::live::os {

/// "HOST:PORT", or "HOST" for the usual port.
Result<Endpoint> resolve(const std::string& text, std::uint16_t usual_port);
std::string endpoint_text(const Endpoint& endpoint);

Result<Descriptor> listen_tcp(const Endpoint& local);
Result<Descriptor> connect_tcp(const Endpoint& server, Duration patience);
Result<Descriptor> bind_udp(const Endpoint& local);
Endpoint local_end(const Descriptor& socket);

struct Accepted {
  Descriptor socket;
  Endpoint peer;
};
/// None if nobody is waiting.
std::optional<Accepted> accept_tcp(const Descriptor& listener);

struct Datagram {
  Endpoint sender;
  ByteView bytes;
};
std::optional<Datagram> receive_udp(const Descriptor& socket, std::span<std::uint8_t> buffer);
Result<> send_udp(const Descriptor& socket, const Endpoint& to, ByteView bytes);

}  // namespace fieldlens::live::os
