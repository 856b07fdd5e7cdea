// The Connection Manager, and the packets of I/O connections.

#include "fieldlens/model/bus/enip/target.hpp"
#include "fieldlens/model/station/client_group.hpp"
#include "fieldlens/model/station/frame_builder.hpp"

namespace fieldlens::model::enip {
namespace {

constexpr std::uint32_t usual_io_connections = 4;
constexpr std::size_t most_explicit_connections = 8;

/// A refused Forward Open, and any Forward Close, is answered with its triad and two zeros.
cip::Reply reply_with_triad(const cip::Status& status, const cip::ConnectionTriad& triad) {
  Writer out;
  write_triad(out, triad);
  return {status, out.zeros(2).take()};
}

/// The first of the 32 groups that the standard derives from a host's number.
std::uint32_t multicast_group_of(const IpAddress& host) {
  constexpr std::uint32_t first_group = 0xEFC0'0100;
  return first_group + 32 * ((host.bytes.back() - 1U) & 0x3FF);
}

}  // namespace

cip::Reply Target::open(const cip::Request& request) {
  Reader in(request.data);
  const cip::ForwardOpen asked =
      cip::read_forward_open(in, request.service == cip::service::large_forward_open);
  if (!in.ok()) {
    return cip::refusal(cip::Failure::not_enough_data);
  }
  const std::variant<Purpose, cip::Status> verdict = examine(asked, device_, objects_.assemblies());
  if (const auto* refused = std::get_if<cip::Status>(&verdict)) {
    return reply_with_triad(*refused, asked.triad);
  }
  if (const std::uint16_t clash = conflict(asked, std::get<Purpose>(verdict)); clash != 0) {
    return reply_with_triad(connection_failure(clash), asked.triad);
  }
  const cip::ForwardOpen& granted = add(asked, std::get<Purpose>(verdict)).open;
  Writer out;
  out.le32(granted.output.id).le32(granted.input.id);
  write_triad(out, granted.triad);
  for (const Duration interval : {granted.output.interval, granted.input.interval}) {
    out.le32(static_cast<std::uint64_t>(interval / std::chrono::microseconds(1)));
  }
  return {{}, out.zeros(2).take()};
}

/// 0 if the connections that exist leave room for this one.
std::uint16_t Target::conflict(const cip::ForwardOpen& open, Purpose purpose) const {
  const std::size_t explicit_ones = count(Purpose::explicit_messages);
  const std::size_t io_ones = connections_.size() - explicit_ones;
  if (std::any_of(connections_.begin(), connections_.end(),
                  [&](const Connection& known) { return known.open.triad == open.triad; })) {
    return reason::duplicate;
  }
  if (purpose == Purpose::exclusive_owner && count(purpose) != 0) {
    return cip::extended_status::ownership_conflict;
  }
  if (purpose == Purpose::listen_only && io_ones == 0) {
    return reason::nothing_to_listen_to;
  }
  const bool is_full =
      open.carries_io()
          ? io_ones >= device_.description().services.connections.value_or(usual_io_connections)
          : explicit_ones >= most_explicit_connections;
  return is_full ? reason::out_of_connections : 0;
}

const Target::Connection& Target::add(cip::ForwardOpen open, Purpose purpose) {
  const Duration now = caller_.packet.at.time;
  Packet envelope = reply_to(caller_.packet, seat_.mac, {});
  envelope.carrier = Carrier::udp;
  envelope.source.port = io_port;
  envelope.destination.port = caller_.input_port;
  // The receiver chooses the ID of a point-to-point direction, and the sender that of a multicast.
  open.output.id = ++last_id_;
  if (open.input.type == cip::ConnectionType::multicast) {
    const std::uint32_t group = multicast_group_of(seat_.ip);
    open.input.id = ++last_id_;
    envelope.destination = {IpAddress::v4(group), io_port};
    store(envelope.destination_mac, 0x0100'5E00'0000U | (group & 0x7F'FFFF), ByteOrder::big);
    multicast_group_ = envelope.destination;
  }
  if (purpose == Purpose::exclusive_owner) {
    objects_.set_ownership(cip::Ownership::idle);
  }
  Connection& added = connections_.emplace_back(Connection{
      purpose, std::move(open), caller_.session, caller_.packet.source.address, envelope});
  added.deadline = now + std::max(first_packet_timeout, added.timeout());
  added.next_inputs = added.open.carries_io() ? now + added.open.input.interval : never;
  return added;
}

cip::Reply Target::close(const cip::Request& request) {
  Reader in(request.data);
  const cip::ConnectionTriad triad = cip::read_forward_close(in);
  const auto found = std::find_if(connections_.begin(), connections_.end(),
                                  [&](const auto& known) { return known.open.triad == triad; });
  if (found == connections_.end()) {
    return reply_with_triad(connection_failure(reason::not_found), triad);
  }
  remove(found, cip::Ownership::none);
  return reply_with_triad({}, triad);
}

/// Listeners end with the last connection that they listen to.
void Target::remove(std::vector<Connection>::iterator connection, cip::Ownership left) {
  if (connection->purpose == Purpose::exclusive_owner) {
    objects_.set_ownership(left);
  }
  connections_.erase(connection);
  if (count(Purpose::exclusive_owner) + count(Purpose::input_only) == 0) {
    std::erase_if(connections_, [](auto& other) { return other.purpose == Purpose::listen_only; });
  }
}

std::size_t Target::count(Purpose purpose) const {
  return static_cast<std::size_t>(
      std::count_if(connections_.begin(), connections_.end(),
                    [&](const Connection& known) { return known.purpose == purpose; }));
}

void Target::consume(const Packet& packet) {
  Reader in(packet.payload);
  const Items items = read_items(in);
  const auto found = std::find_if(connections_.begin(), connections_.end(), [&](const auto& known) {
    return known.open.carries_io() && known.open.output.id == items.connection_id &&
           known.originator == packet.source.address;
  });
  if (found == connections_.end() || !items.sequence ||
      !is_newer(*items.sequence, found->consumed)) {
    return;
  }
  const cip::ConnectionParameters& agreed = found->open.output;
  const bool owns = found->purpose == Purpose::exclusive_owner;
  const bool may_be_shorter = agreed.variable_size || !owns;
  if (may_be_shorter ? items.data.size() > std::max<std::size_t>(agreed.size, count_size)
                     : items.data.size() != agreed.size) {
    return;
  }
  found->consumed = items.sequence;
  found->deadline = packet.at.time + found->timeout();
  if (owns) {
    const bool runs =
        items.data.size() > output_overhead && (items.data[count_size] & RunIdleHeader::run) != 0;
    objects_.set_ownership(runs ? cip::Ownership::run : cip::Ownership::idle);
    if (runs) {
      objects_.consume(items.data.subspan(output_overhead));
    }
  }
}

Duration Target::wake(Duration now, Port& port) {
  const auto first_to_expire = [&] {
    return std::min_element(connections_.begin(), connections_.end(),
                            [](auto& a, auto& b) { return a.deadline < b.deadline; });
  };
  while (!connections_.empty() && first_to_expire()->deadline <= now) {
    device_.advance_to(first_to_expire()->deadline);
    remove(first_to_expire(), cip::Ownership::timed_out);
  }
  device_.advance_to(now);
  device_.take_notices();

  Duration next = never;
  for (Connection& connection : connections_) {
    const cip::ConnectionParameters& input = connection.open.input;
    if (now >= connection.next_inputs) {
      const Bytes payload =
          io_packet(input.id, ++connection.produced, objects_.produce(input.size - count_size));
      Packet packet = connection.envelope;
      packet.payload = payload;
      port.send(packet);
      connection.next_inputs = next_turn(connection.next_inputs, now, input.interval);
    }
    next = std::min({next, connection.next_inputs, connection.deadline});
  }
  return next;
}

}  // namespace fieldlens::model::enip
