#include "fieldlens/model/bus/devicenet/transport.hpp"

#include <utility>

namespace fieldlens::model::devicenet {
namespace {

constexpr std::size_t frame_size = 8;
/// Beside the header and the fragment's own byte.
constexpr std::size_t explicit_fragment_size = frame_size - 2;

void send_frame(std::uint16_t can_id, ByteView data, Port& port) {
  constexpr Duration reaction_time = std::chrono::microseconds(100);
  port.send({.carrier = Carrier::can, .payload = data, .can = {can_id}}, reaction_time);
}

unsigned header_byte(const ExplicitHeader& header, bool is_fragment) {
  return (is_fragment ? 0x80U : 0U) | (header.transaction ? 0x40U : 0U) | header.mac;
}

std::size_t fragment_byte(Fragment::Type type, std::size_t count) {
  return static_cast<std::size_t>(type) << 6 | count % 64;
}

/// The fragment of that number, led by its type and count.
Bytes fragment_of(ByteView whole, std::size_t number, std::size_t size) {
  const Fragment::Type type = number == 0                           ? Fragment::Type::first
                              : (number + 1) * size >= whole.size() ? Fragment::Type::last
                                                                    : Fragment::Type::middle;
  return Writer().u8(fragment_byte(type, number)).bytes(slice(whole, number * size, size)).take();
}

}  // namespace

Identifier identifier_of(const Packet& packet) {
  Reader in(packet.payload);
  const bool is_plain = packet.carrier == Carrier::can && !packet.can.extended &&
                        !packet.can.remote && packet.payload.size() <= frame_size;
  return is_plain ? read_identifier(in, packet.can.id) : Identifier{};
}

void NetworkAccess::receive(const Packet& packet, Port& port) {
  const Identifier identifier = identifier_of(packet);
  if (identifier.kind != Kind::duplicate_check || identifier.mac != mac_ ||
      packet.payload.size() != DuplicateCheck::size || !is_online()) {
    return;
  }
  Reader in(packet.payload);
  is_duplicate_ = read_duplicate_check(in).is_response;
  if (!is_duplicate_) {
    send(true, port);
  }
}

Duration NetworkAccess::wake(Duration now, Port& port) {
  if (now >= next_request_ && !is_duplicate_) {
    send(false, port);
    next_request_ = ++requests_ == 1 ? now + std::chrono::seconds(1) : never;
  }
  return is_duplicate_ ? never : next_request_;
}

void NetworkAccess::send(bool is_response, Port& port) const {
  Writer out;
  out.u8(is_response ? 0x80 : 0).le16(vendor_).le32(serial_number_);
  send_frame(group_2_id(message_id::duplicate_check, mac_), out.view(), port);
}

void ExplicitEnd::send(const ExplicitHeader& header, Bytes body, Duration now, Port& port) {
  retry_at_ = never;
  if (body.size() < frame_size) {
    return send_frame(can_id_, Writer().u8(header_byte(header, false)).bytes(body).view(), port);
  }
  header_ = header;
  outgoing_ = std::move(body);
  fragments_acknowledged_ = 0;
  has_retried_ = false;
  send_fragment(now, port);
}

void ExplicitEnd::send_fragment(Duration now, Port& port) {
  Writer out;
  out.u8(header_byte(header_, true));
  out.bytes(fragment_of(outgoing_, fragments_acknowledged_, explicit_fragment_size));
  send_frame(can_id_, out.view(), port);
  retry_at_ = now + std::chrono::seconds(1);
}

void ExplicitEnd::acknowledged(std::uint8_t count, bool is_accepted, Duration now, Port& port) {
  if (retry_at_ == never || count != fragments_acknowledged_ % 64) {
    return;
  }
  retry_at_ = never;
  has_retried_ = false;
  if (is_accepted && ++fragments_acknowledged_ * explicit_fragment_size < outgoing_.size()) {
    send_fragment(now, port);
  }
}

std::optional<Bytes> ExplicitEnd::receive(const ExplicitHeader& header, Reader in, Duration now,
                                          Port& port) {
  if (!header.fragmented) {
    last_incoming_.reset();
    return Bytes(in.rest().begin(), in.rest().end());
  }
  const Fragment fragment = read_fragment(in);
  if (fragment.type == Fragment::Type::acknowledge) {
    acknowledged(fragment.count, in.u8() == 0, now, port);
    return std::nullopt;
  }
  const std::optional<Fragment> last = std::exchange(last_incoming_, std::nullopt);
  const bool is_first = fragment.type == Fragment::Type::first;
  const bool repeats = last && last->type == fragment.type && last->count == fragment.count;
  if (!in.ok() || !(is_first || repeats || (last && fragment.follows(*last)))) {
    return std::nullopt;
  }
  incoming_size_ = is_first ? in.remaining() : incoming_size_ + (repeats ? 0 : in.remaining());
  const bool is_too_long = incoming_size_ > longest_message;
  Writer out;
  out.u8(header_byte(header, true)).u8(fragment_byte(Fragment::Type::acknowledge, fragment.count));
  send_frame(can_id_, out.u8(is_too_long ? 1 : 0).view(), port);
  if (is_too_long) {
    return std::nullopt;
  }
  last_incoming_ = fragment;
  const std::optional<ByteView> whole = incoming_.add(fragment, in.rest());
  return whole ? std::optional(Bytes(whole->begin(), whole->end())) : std::nullopt;
}

Duration ExplicitEnd::wake(Duration now, Port& port) {
  if (now >= retry_at_) {
    retry_at_ = never;
    if (!std::exchange(has_retried_, true)) {
      send_fragment(now, port);
    }
  }
  return retry_at_;
}

void send_io(std::uint16_t can_id, ByteView data, Port& port) {
  constexpr std::size_t fragment_size = frame_size - 1;
  if (data.size() <= frame_size) {
    return send_frame(can_id, data, port);
  }
  for (std::size_t number = 0; number * fragment_size < data.size(); ++number) {
    send_frame(can_id, fragment_of(data, number, fragment_size), port);
  }
}

Bytes request_body(const cip::Request& request, BodyFormat format) {
  const bool wide_class = format == BodyFormat::bits_16_16 || format == BodyFormat::bits_16_8;
  const bool wide_instance = format == BodyFormat::bits_16_16 || format == BodyFormat::bits_8_16;
  Writer out;
  out.u8(request.service);
  out.number(request.path.class_id.value_or(0), wide_class ? 2 : 1, ByteOrder::little);
  out.number(request.path.instance.value_or(0), wide_instance ? 2 : 1, ByteOrder::little);
  if (request.path.attribute) {
    out.u8(*request.path.attribute);
  }
  return out.bytes(request.data).take();
}

Bytes response_body(std::uint8_t service, const cip::Reply& reply) {
  constexpr std::uint8_t no_additional_code = 0xFF;
  Writer out;
  if (!reply.status.failed()) {
    return out.u8(service | cip::service::response_flag).bytes(reply.data).take();
  }
  out.u8(cip::service::error_response | cip::service::response_flag).u8(reply.status.general);
  return out.u8(reply.status.extended.value_or(no_additional_code)).take();
}

}  // namespace fieldlens::model::devicenet
