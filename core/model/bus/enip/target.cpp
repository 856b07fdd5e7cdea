// Explicit messages, and the objects that describe the network interface.

#include "fieldlens/model/bus/enip/target.hpp"

namespace fieldlens::model::enip {
namespace {

/// The standard leaves the mask open; every seat is in one network of this size.
constexpr std::uint32_t subnet_mask = 0xFFFF'FF00;

}  // namespace

Target::Target(Device& device, const Seat& seat)
    : device_(device),
      seat_(seat),
      objects_(device, *this),
      last_id_(cip::serial_number_of(device) << 16) {}

std::vector<Item> Target::answer_unconnected(ByteView message, const Caller& caller) {
  constexpr std::size_t longest_unconnected = 504;
  caller_ = caller;
  multicast_group_.reset();
  std::vector<Item> items{{item::null_address},
                          {item::unconnected_data, answer(message, longest_unconnected)}};
  if (multicast_group_) {
    items.push_back({item::input_socket, socket_address(*multicast_group_)});
  }
  return items;
}

std::vector<Item> Target::answer_connected(std::uint32_t id, ByteView data, const Caller& caller) {
  const auto find = [&] {
    return std::find_if(connections_.begin(), connections_.end(), [&](const Connection& known) {
      return known.purpose == Purpose::explicit_messages && known.open.output.id == id &&
             known.session == caller.session;
    });
  };
  auto connection = find();
  Reader in(data);
  const std::uint16_t sequence = in.le16();
  if (connection == connections_.end() || !in.ok()) {
    return {};
  }
  connection->deadline = caller.packet.at.time + connection->timeout();
  if (in.empty()) {
    return {};
  }
  const cip::ConnectionParameters back = connection->open.input;
  Bytes reply = connection->last_reply;
  if (std::exchange(connection->consumed, sequence) != sequence) {
    caller_ = caller;
    reply = answer(in.rest(), back.size - std::min<std::size_t>(back.size, count_size));
    // The request may have opened a connection, or closed this one.
    if (connection = find(); connection != connections_.end()) {
      connection->last_reply = reply;
    }
  }
  return {{item::connected_address, cip::double_word_of(back.id)},
          {item::connected_data, Writer().le16(sequence).bytes(reply).take()}};
}

Bytes Target::answer(ByteView message, std::size_t room) {
  Reader in(message);
  const cip::Request outer = cip::read_request(in);
  const cip::Request& request = outer.delivered();
  if (!in.ok()) {
    const bool has_path = outer.path.class_id && outer.path.instance && !outer.path.attribute;
    return cip::reply_bytes(outer.service, cip::refusal(has_path ? cip::Failure::not_enough_data
                                                                 : cip::Failure::path_segment));
  }
  if (!ends_here(request.path)) {
    constexpr std::uint8_t words_of_route_left = 1;
    return cip::reply_bytes(outer.service,
                            {connection_failure(reason::no_such_port), {words_of_route_left, 0}});
  }
  const Bytes reply = cip::reply_bytes(request.service, objects_.serve(request));
  return reply.size() <= room
             ? reply
             : cip::reply_bytes(request.service, cip::refusal(cip::Failure::reply_too_large));
}

std::span<const std::uint16_t> Target::classes() const {
  static constexpr std::array own{cip::object::connection_manager, cip::object::tcp_ip,
                                  cip::object::ethernet_link};
  return own;
}

cip::Reply Target::serve(const cip::Request& request) {
  constexpr std::uint32_t megabits = 100;
  constexpr std::uint32_t up_full_duplex_negotiated = 0x0F;
  if (request.path.class_id == cip::object::tcp_ip) {
    return cip::serve_single_instance(request, 1, tcp_ip_attributes());
  }
  if (request.path.class_id == cip::object::ethernet_link) {
    return cip::serve_single_instance(request, 1,
                                      {{1, cip::double_word_of(megabits)},
                                       {2, cip::double_word_of(up_full_duplex_negotiated)},
                                       {3, Bytes(seat_.mac.begin(), seat_.mac.end())}});
  }
  if (request.path.instance == 1U && request.opens_connection()) {
    return open(request);
  }
  if (request.path.instance == 1U && request.service == cip::service::forward_close) {
    return close(request);
  }
  return cip::serve_single_instance(request, 1, {});
}

cip::Attributes Target::tcp_ip_attributes() const {
  constexpr std::uint32_t configured = 1;
  constexpr std::size_t gateway_name_servers_and_domain = 14;
  const Bytes link = cip::path_bytes({cip::object::ethernet_link, 1});
  Writer addresses;
  addresses.le32(load(ByteView(seat_.ip.bytes).last(4), ByteOrder::big)).le32(subnet_mask);
  return {{1, cip::double_word_of(configured)},
          {2, cip::double_word_of(0)},
          {3, cip::double_word_of(0)},
          {4, Writer().le16(link.size() / 2).bytes(link).take()},
          {5, addresses.zeros(gateway_name_servers_and_domain).take()},
          {6, cip::word_of(0)}};
}

bool Target::obey_reset(Duration now) {
  if (!objects_.take_reset()) {
    return false;
  }
  connections_.clear();
  device_.power_up(now);
  objects_.set_ownership(cip::Ownership::none);
  return true;
}

}  // namespace fieldlens::model::enip
