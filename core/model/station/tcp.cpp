#include "fieldlens/model/station/tcp.hpp"

#include <algorithm>
#include <utility>

#include "fieldlens/model/station/frame_builder.hpp"

namespace fieldlens::model {

bool MessageStream::add(ByteView piece, net::Framer framer, std::vector<Bytes>& messages) {
  append(pending_, piece);
  ByteView rest = pending_;
  while (!rest.empty()) {
    const net::Cut cut = framer(rest);
    if (cut.kind == net::Cut::Kind::invalid) {
      pending_.clear();
      return false;
    }
    if (cut.kind == net::Cut::Kind::need_more || cut.size > rest.size()) {
      break;
    }
    messages.emplace_back(rest.begin(), rest.begin() + static_cast<std::ptrdiff_t>(cut.size));
    rest = rest.subspan(cut.size);
  }
  pending_.erase(pending_.begin(), pending_.end() - static_cast<std::ptrdiff_t>(rest.size()));
  return true;
}

TcpServer::Delivery TcpServer::receive(const Packet& packet, Port& port) {
  if (packet.carrier != Carrier::tcp || packet.destination.address != seat_.ip) {
    return {};
  }
  const auto is_sender = [&](const auto& entry) {
    return entry.second.envelope.destination == packet.source;
  };
  std::erase_if(clients_, [&](const auto& entry) {
    return entry.second.has_left || (packet.tcp.syn && is_sender(entry));
  });
  auto found = std::find_if(clients_.begin(), clients_.end(), is_sender);
  if (found == clients_.end() && (packet.tcp.syn || !packet.payload.empty())) {
    found = admit(packet, port);
  }
  if (found == clients_.end()) {
    return {};
  }
  Client& client = found->second;
  Delivery delivery{found->first};
  client.last_heard = packet.at.time;
  client.has_left = packet.tcp.fin || packet.tcp.reset;
  if (!client.stream.add(packet.payload, framer_, delivery.messages)) {
    close(delivery.client, port);
    return {};
  }
  return delivery;
}

TcpServer::Clients::iterator TcpServer::admit(const Packet& first, Port& port) {
  constexpr Duration idle_limit = std::chrono::seconds(60);
  const auto idlest = std::min_element(clients_.begin(), clients_.end(), [](auto& a, auto& b) {
    return a.second.last_heard < b.second.last_heard;
  });
  if (clients_.size() >= most_clients_ && idlest != clients_.end() &&
      first.at.time - idlest->second.last_heard >= idle_limit) {
    close(idlest->first, port);
  }
  const Packet envelope = reply_to(first, seat_.mac, {});
  const bool is_full = clients_.size() >= most_clients_;
  if (is_full || first.tcp.syn) {
    Packet answer = envelope;
    answer.tcp = {.syn = !is_full, .ack = true, .reset = is_full};
    port.send(answer);
  }
  return is_full ? clients_.end() : clients_.emplace(++admitted_, Client{envelope}).first;
}

void TcpServer::send(ClientId client, ByteView message, Port& port, Duration delay) const {
  if (const auto found = clients_.find(client); found != clients_.end()) {
    Packet packet = found->second.envelope;
    packet.payload = message;
    port.send(packet, delay);
  }
}

void TcpServer::close(ClientId client, Port& port, Duration delay) {
  const auto found = clients_.find(client);
  if (found == clients_.end()) {
    return;
  }
  if (!found->second.has_left) {
    found->second.envelope.tcp.fin = true;
    port.send(found->second.envelope, delay);
  }
  clients_.erase(found);
}

void TcpServer::close_all(Port& port, Duration delay) {
  while (!clients_.empty()) {
    close(clients_.begin()->first, port, delay);
  }
}

bool TcpServer::is_connected(ClientId client) const {
  const auto found = clients_.find(client);
  return found != clients_.end() && !found->second.has_left;
}

bool TcpServer::has_clients() const {
  return std::any_of(clients_.begin(), clients_.end(),
                     [](const auto& entry) { return !entry.second.has_left; });
}

TcpClient::TcpClient(const Seat& own, const Seat& server, std::uint16_t server_port,
                     net::Framer framer)
    : envelope_{.carrier = Carrier::tcp,
                .source_mac = own.mac,
                .destination_mac = server.mac,
                .source = {own.ip},
                .destination = {server.ip, server_port}},
      framer_(framer) {}

void TcpClient::connect(Port& port) {
  constexpr std::uint16_t first_dynamic_port = 49152;
  close(port);
  ++envelope_.source.port;
  envelope_.source.port |= first_dynamic_port;
  stream_ = {};
  send_flags({.syn = true}, port);
}

void TcpClient::close(Port& port) {
  if (std::exchange(is_open_, false)) {
    send_flags({.reset = true}, port);
  }
}

std::vector<Bytes> TcpClient::receive(const Packet& packet, Port& port) {
  std::vector<Bytes> messages;
  if (packet.carrier != Carrier::tcp || packet.source != envelope_.destination ||
      packet.destination != envelope_.source) {
    return messages;
  }
  if (packet.tcp.syn && !std::exchange(is_open_, true)) {
    send_flags({.ack = true}, port);
  }
  if (is_open_ && !stream_.add(packet.payload, framer_, messages)) {
    close(port);
  }
  is_open_ = is_open_ && !packet.tcp.fin && !packet.tcp.reset;
  return messages;
}

void TcpClient::send(ByteView message, Port& port) const {
  Packet packet = envelope_;
  packet.payload = message;
  port.send(packet);
}

void TcpClient::send_flags(TcpHeader flags, Port& port) const {
  Packet packet = envelope_;
  packet.tcp = flags;
  port.send(packet);
}

}  // namespace fieldlens::model
