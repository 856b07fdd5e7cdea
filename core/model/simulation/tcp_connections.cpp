#include "fieldlens/model/simulation/tcp_connections.hpp"

#include "fieldlens/model/station/frame_builder.hpp"

namespace fieldlens::model {
namespace {

auto flow_between(const Endpoint& from, const Endpoint& to) {
  return std::tuple(from.address, from.port, to.address, to.port);
}

}  // namespace

std::vector<Packet> TcpConnections::segments_of(const Packet& piece) {
  constexpr std::uint32_t sequence_step = 0x0100'0000;
  const Flow forth = flow_between(piece.source, piece.destination);
  const Flow back = flow_between(piece.destination, piece.source);
  std::vector<Packet> segments;
  const bool is_new = next_sequence_.count(forth) == 0;
  if (is_new) {
    next_sequence_[forth] = ++opened_ * sequence_step;
    next_sequence_[back] = ++opened_ * sequence_step;
  }
  // A client that makes its own connection request may get no answer, or a reset.
  if (piece.tcp.syn) {
    return {numbered(piece)};
  }
  if (is_new) {
    Packet empty = piece;
    empty.payload = {};
    empty.tcp = {.syn = true};
    segments.push_back(numbered(empty));
    Packet answer = reply_to(piece, piece.destination_mac, {});
    answer.tcp = {.syn = true, .ack = true};
    segments.push_back(numbered(answer));
    empty.tcp = {.ack = true};
    segments.push_back(numbered(empty));
  }
  Packet data = piece;
  data.tcp.ack = true;
  segments.push_back(numbered(data));
  if (piece.tcp.fin || piece.tcp.reset) {
    next_sequence_.erase(forth);
    next_sequence_.erase(back);
  }
  return segments;
}

Packet TcpConnections::numbered(Packet segment) {
  std::uint32_t& next = next_sequence_[flow_between(segment.source, segment.destination)];
  segment.tcp.sequence = next;
  next += static_cast<std::uint32_t>(segment.payload.size()) + (segment.tcp.syn ? 1 : 0);
  segment.tcp.acknowledgement =
      segment.tcp.ack ? next_sequence_[flow_between(segment.destination, segment.source)] : 0;
  return segment;
}

}  // namespace fieldlens::model
