#include "live/os/socket.hpp"

#include <fmt/core.h>
#include <netdb.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <sys/socket.h>

#include <cstring>

#include "fieldlens/capture/text/words.hpp"
#include "live/os/failure.hpp"
#include "live/os/process.hpp"

namespace fieldlens::live::os {
namespace {

/// An endpoint as the socket calls take and give it.
class SocketAddress {
 public:
  SocketAddress() = default;
  explicit SocketAddress(const Endpoint& endpoint) {
    address_.sin_port = htons(endpoint.port);
    std::memcpy(&address_.sin_addr, ByteView(endpoint.address.bytes).last(4).data(), 4);
  }

  sockaddr* get() { return reinterpret_cast<sockaddr*>(&address_); }
  Endpoint endpoint() const {
    return {IpAddress::v4(ntohl(address_.sin_addr.s_addr)), ntohs(address_.sin_port)};
  }

  socklen_t size = sizeof(sockaddr_in);

 private:
  sockaddr_in address_{.sin_family = AF_INET};
};

Descriptor new_socket(int type) {
  return Descriptor(socket(AF_INET, type | SOCK_NONBLOCK | SOCK_CLOEXEC, 0));
}

void switch_on(const Descriptor& socket, int level, int option) {
  const int on = 1;
  setsockopt(socket.handle(), level, option, &on, sizeof on);
}

Result<Descriptor> bound(Descriptor socket, const Endpoint& local) {
  SocketAddress address(local);
  if (bind(socket.handle(), address.get(), address.size) == 0) {
    return socket;
  }
  const bool denied = errno == EACCES;
  const Error cause = last_failure();
  return Error{fmt::format("cannot listen on {}: {}{}", endpoint_text(local), cause.message,
                           denied ? ". Take a port above 1023, or allow this program once:\n"
                                    "  sudo setcap cap_net_raw,cap_net_bind_service+ep " +
                                        program_path()
                                  : "")};
}

}  // namespace

Result<Endpoint> resolve(const std::string& text, std::uint16_t usual_port) {
  const std::size_t colon = text.rfind(':');
  const auto port = colon == std::string::npos
                        ? usual_port
                        : capture::parse_number(text.substr(colon + 1), 10).value_or(UINT32_MAX);
  if (port > UINT16_MAX) {
    return Error{fmt::format("\"{}\" is not HOST:PORT", text)};
  }
  const std::string host = text.substr(0, colon);
  const addrinfo wanted{.ai_family = AF_INET};
  addrinfo* found = nullptr;
  if (const int failure = getaddrinfo(host.c_str(), nullptr, &wanted, &found); failure != 0) {
    return Error{fmt::format("\"{}\" has no IPv4 address: {}", host, gai_strerror(failure))};
  }
  SocketAddress address;
  std::memcpy(address.get(), found->ai_addr, address.size);
  freeaddrinfo(found);
  return Endpoint{address.endpoint().address, static_cast<std::uint16_t>(port)};
}

std::string endpoint_text(const Endpoint& endpoint) {
  return fmt::format("{}:{}", endpoint.address.text(), endpoint.port);
}

Result<Descriptor> listen_tcp(const Endpoint& local) {
  Descriptor socket = new_socket(SOCK_STREAM);
  switch_on(socket, SOL_SOCKET, SO_REUSEADDR);
  Result<Descriptor> listener = bound(std::move(socket), local);
  if (listener && listen(listener->handle(), SOMAXCONN) != 0) {
    return last_failure();
  }
  return listener;
}

Result<Descriptor> connect_tcp(const Endpoint& server, Duration patience) {
  Descriptor socket = new_socket(SOCK_STREAM);
  switch_on(socket, IPPROTO_TCP, TCP_NODELAY);
  SocketAddress address(server);
  int failure = connect(socket.handle(), address.get(), address.size) == 0 ? 0 : errno;
  if (failure == EINPROGRESS) {
    pollfd connecting{socket.handle(), POLLOUT, 0};
    socklen_t size = sizeof failure;
    failure = ETIMEDOUT;
    if (poll(&connecting, 1, static_cast<int>(patience / std::chrono::milliseconds(1))) > 0) {
      getsockopt(socket.handle(), SOL_SOCKET, SO_ERROR, &failure, &size);
    }
  }
  if (failure != 0) {
    return Error{fmt::format("cannot connect to {}: {}", endpoint_text(server),
                             std::generic_category().message(failure))};
  }
  return socket;
}

Result<Descriptor> bind_udp(const Endpoint& local) {
  return bound(new_socket(SOCK_DGRAM), local);
}

Endpoint local_end(const Descriptor& socket) {
  SocketAddress address;
  getsockname(socket.handle(), address.get(), &address.size);
  return address.endpoint();
}

std::optional<Accepted> accept_tcp(const Descriptor& listener) {
  SocketAddress peer;
  Descriptor socket(
      accept4(listener.handle(), peer.get(), &peer.size, SOCK_NONBLOCK | SOCK_CLOEXEC));
  if (socket.handle() == no_handle) {
    return std::nullopt;
  }
  switch_on(socket, IPPROTO_TCP, TCP_NODELAY);
  return Accepted{std::move(socket), peer.endpoint()};
}

std::optional<Datagram> receive_udp(const Descriptor& socket, std::span<std::uint8_t> buffer) {
  SocketAddress sender;
  const ssize_t size =
      recvfrom(socket.handle(), buffer.data(), buffer.size(), 0, sender.get(), &sender.size);
  return size >= 0 ? std::optional(Datagram{sender.endpoint(), buffer.first(size)}) : std::nullopt;
}

Result<> send_udp(const Descriptor& socket, const Endpoint& to, ByteView bytes) {
  SocketAddress address(to);
  return sendto(socket.handle(), bytes.data(), bytes.size(), 0, address.get(), address.size) >= 0
             ? Result<>()
             : last_failure();
}

}  // namespace fieldlens::live::os
