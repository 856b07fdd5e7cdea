#include "fieldlens/model/bus/enip/messages.hpp"

namespace fieldlens::model::enip {
namespace {

void write_interval(Writer& out, Duration interval) {
  out.le32(static_cast<std::uint64_t>(interval / std::chrono::microseconds(1)));
}

void write_parameters(Writer& out, const cip::ConnectionParameters& parameters) {
  constexpr unsigned scheduled_priority = 0x0800;
  write_interval(out, parameters.interval);
  out.le16(static_cast<unsigned>(parameters.type) << 13 | scheduled_priority |
           (parameters.variable_size ? 0x0200U : 0U) | (parameters.size & 0x01FFU));
}

}  // namespace

net::Cut cut_by_length(ByteView front) {
  Reader in(front);
  const Header header = read_header(in);
  return in.ok() ? net::Cut::message(header_size + header.length) : net::Cut::need_more();
}

Bytes encapsulate(const Header& header, ByteView data) {
  Writer out;
  out.le16(header.command).le16(data.size()).le32(header.session).le32(header.status);
  return out.le64(header.context).le32(0).bytes(data).take();
}

Bytes item_list(const std::vector<Item>& items) {
  Writer out;
  out.le16(items.size());
  for (const Item& one : items) {
    out.le16(one.type).le16(one.content.size()).bytes(one.content);
  }
  return out.take();
}

Bytes send_data(const std::vector<Item>& items) {
  constexpr std::size_t interface_and_timeout = 6;
  return Writer().zeros(interface_and_timeout).bytes(item_list(items)).take();
}

Bytes socket_address(const Endpoint& endpoint) {
  constexpr std::uint16_t internet = 2;
  Writer out;
  out.be16(internet).be16(endpoint.port).bytes(ByteView(endpoint.address.bytes).last(4));
  return out.zeros(8).take();
}

Bytes io_packet(std::uint32_t connection_id, std::uint32_t sequence, ByteView data) {
  return item_list({{item::sequenced_address, Writer().le32(connection_id).le32(sequence).take()},
                    {item::connected_data, Writer().le16(sequence).bytes(data).take()}});
}

void write_triad(Writer& out, const cip::ConnectionTriad& triad) {
  out.le16(triad.serial).le16(triad.originator_vendor).le32(triad.originator_serial);
}

cip::Request forward_open_request(const cip::ForwardOpen& open) {
  constexpr std::array<std::uint8_t, 2> one_second_for_routers{0x0A, 0x01};
  Writer out;
  out.bytes(one_second_for_routers).le32(open.output.id).le32(open.input.id);
  write_triad(out, open.triad);
  out.u8(open.timeout_multiplier).zeros(3);
  write_parameters(out, open.output);
  write_parameters(out, open.input);
  const Bytes path = cip::path_bytes(open.path);
  out.u8(open.transport_class).u8(path.size() / 2).bytes(path);
  return {cip::service::forward_open, {cip::object::connection_manager, 1}, out.take()};
}

}  // namespace fieldlens::model::enip
