#include <fmt/core.h>

#include <list>

#include "live/emulate/transport.hpp"
#include "live/os/socket.hpp"

namespace fieldlens::live {
namespace {

struct SocketService {
  std::string_view bus;
  /// The one that the user may move.
  std::uint16_t port;
  /// Zero for a bus with no UDP.
  std::uint16_t cyclic_port;
};

constexpr auto socket_services =
    std::to_array<SocketService>({{"modbus", 502, 0}, {"enip", 44818, 2222}});

/// The station sees its seat's address and the standard's ports, whatever the sockets are bound to.
class SocketTransport final : public Transport {
 public:
  SocketTransport(os::Descriptor listener, const Endpoint& station)
      : listener_(std::move(listener)), station_(station) {}

  void add_udp(std::uint16_t port, os::Descriptor socket) { udp_.emplace(port, std::move(socket)); }

  std::string place() const override { return os::endpoint_text(os::local_end(listener_)); }

  std::vector<os::Handle> handles() const override {
    std::vector<os::Handle> all{listener_.handle()};
    for (const os::Accepted& client : clients_) {
      all.push_back(client.socket.handle());
    }
    for (const auto& [port, socket] : udp_) {
      all.push_back(socket.handle());
    }
    return all;
  }

  Result<> receive(const Receiver& receiver) override {
    constexpr std::size_t most_clients = 256;
    clients_.remove_if([&](const os::Accepted& client) {
      const Result<ByteView> bytes = client.socket.read(buffer_);
      if (!bytes || !bytes->empty()) {
        receiver(segment(client.peer, bytes ? *bytes : ByteView(), {.ack = true, .fin = !bytes}));
      }
      return !bytes;
    });
    for (const Endpoint& peer : std::exchange(cut_off_, {})) {
      receiver(segment(peer, {}, {.reset = true}));
    }
    std::optional<os::Accepted> caller = os::accept_tcp(listener_);
    if (caller && clients_.size() < most_clients) {
      receiver(segment(caller->peer, {}, {.syn = true}));
      clients_.push_back(std::move(*caller));
    }
    for (const auto& [port, socket] : udp_) {
      if (const std::optional<os::Datagram> datagram = os::receive_udp(socket, buffer_)) {
        receiver({.carrier = Carrier::udp,
                  .payload = datagram->bytes,
                  .source = datagram->sender,
                  .destination = {station_.address, port}});
      }
    }
    return {};
  }

  Result<> send(const Packet& packet) override {
    if (const auto socket = udp_.find(packet.source.port);
        packet.carrier == Carrier::udp && socket != udp_.end()) {
      return os::send_udp(socket->second, packet.destination, packet.payload);
    }
    clients_.remove_if([&](const os::Accepted& client) {
      if (packet.carrier != Carrier::tcp || client.peer != packet.destination) {
        return false;
      }
      // A client that does not read must not hold up the others.
      const bool is_taken = static_cast<bool>(client.socket.write(packet.payload, {}));
      if (!is_taken) {
        cut_off_.push_back(client.peer);
      }
      return !is_taken || packet.tcp.fin || packet.tcp.reset;
    });
    return {};
  }

 private:
  Packet segment(const Endpoint& from, ByteView payload, TcpHeader header) const {
    return {.carrier = Carrier::tcp,
            .payload = payload,
            .source = from,
            .destination = station_,
            .tcp = header};
  }

  os::Descriptor listener_;
  Endpoint station_;
  std::list<os::Accepted> clients_;
  /// Clients whose end the station has yet to hear of.
  std::vector<Endpoint> cut_off_;
  /// By the port that the station knows.
  std::map<std::uint16_t, os::Descriptor> udp_;
  std::array<std::uint8_t, 4096> buffer_{};
};

}  // namespace

Result<std::unique_ptr<Transport>> open_socket_transport(const std::string& local,
                                                         std::string_view bus, model::Seat& seat) {
  const auto* service = std::find_if(socket_services.begin(), socket_services.end(),
                                     [&](const SocketService& each) { return each.bus == bus; });
  if (service == socket_services.end()) {
    return Error{fmt::format("{} does not run on sockets. Give --link", bus)};
  }
  const Result<Endpoint> wanted = os::resolve(local, service->port);
  Result<os::Descriptor> listener = wanted ? os::listen_tcp(*wanted) : wanted.error();
  if (!listener) {
    return listener.error();
  }
  const Endpoint bound = os::local_end(*listener);
  seat.ip = bound.address;
  auto transport =
      std::make_unique<SocketTransport>(std::move(*listener), Endpoint{seat.ip, service->port});
  if (service->cyclic_port != 0) {
    for (const auto& [known_as, port] : {std::pair(service->port, bound.port),
                                         std::pair(service->cyclic_port, service->cyclic_port)}) {
      Result<os::Descriptor> socket = os::bind_udp({bound.address, port});
      if (!socket) {
        return socket.error();
      }
      transport->add_udp(known_as, std::move(*socket));
    }
  }
  return std::unique_ptr<Transport>(std::move(transport));
}

}  // namespace fieldlens::live
