#include "fieldlens/bus/cip/connection_manager.hpp"

#include "fieldlens/bus/cip/fields.hpp"

namespace fieldlens::cip {
namespace {

Duration read_interval(Reader& in, const Field& named) {
  return std::chrono::microseconds(in.le32(named));
}

/// The large form moves the flags up by sixteen bits to make room for the size.
void read_parameters(Reader& in, const Field& named, bool large, ConnectionParameters& parameters) {
  const std::uint32_t word = large ? in.le32(named) : in.le16(named);
  const std::uint32_t flags = large ? word >> 16 : word;
  in.flag(field::redundant_owner, flags);
  parameters.type = static_cast<ConnectionType>(in.bits(field::connection_type, flags));
  in.bits(field::priority, flags);
  parameters.variable_size = in.flag(field::variable_size, flags);
  parameters.size =
      static_cast<std::uint16_t>(in.bits(field::connection_size, large ? word : word & 0x01FF));
}

}  // namespace

std::optional<std::uint32_t> ForwardOpen::assembly(Direction direction) const {
  if (path.class_id != object::assembly || of(direction).type == ConnectionType::null) {
    return std::nullopt;
  }
  if (direction == Direction::input || input.type == ConnectionType::null) {
    return path.last_point ? path.last_point : path.instance;
  }
  // With no configuration assembly in the path, the first instance is the consumed one.
  return path.first_point ? path.first_point : path.instance;
}

void read_routing_timeout(Reader& in) {
  in.bits(field::tick_time, in.u8(field::tick));
  in.u8(field::timeout_ticks);
}

ConnectionTriad read_triad(Reader& in) {
  return {.serial = in.le16(field::connection_serial),
          .originator_vendor = in.le16(field::originator_vendor),
          .originator_serial = in.le32(field::originator_serial)};
}

ForwardOpen read_forward_open(Reader& in, bool large) {
  ForwardOpen open;
  read_routing_timeout(in);
  open.output.id = in.le32(field::output_id);
  open.input.id = in.le32(field::input_id);
  open.triad = read_triad(in);
  open.timeout_multiplier = in.u8(field::multiplier);
  in.skip(3);
  open.output.interval = read_interval(in, field::output_rpi);
  read_parameters(in, field::output_parameters, large, open.output);
  open.input.interval = read_interval(in, field::input_rpi);
  read_parameters(in, field::input_parameters, large, open.input);
  const std::uint8_t transport = in.u8(field::transport);
  in.flag(field::transport_server, transport);
  open.cyclic = in.bits(field::trigger, transport) == 0;
  open.transport_class = static_cast<std::uint8_t>(in.bits(field::transport_class, transport));
  const std::size_t words = in.u8(field::connection_path_size);
  open.path = read_path(in, 2 * words, field::connection_path_size);
  return open;
}

ForwardOpenReply read_forward_open_reply(Reader& in) {
  const ForwardOpenReply reply{.output_id = in.le32(field::output_id),
                               .input_id = in.le32(field::input_id),
                               .triad = read_triad(in),
                               .output_interval = read_interval(in, field::output_api),
                               .input_interval = read_interval(in, field::input_api)};
  const std::size_t words = in.u8(field::application_size);
  in.skip(1);
  in.bytes(2 * words, field::application_reply);
  return reply;
}

ConnectionTriad read_forward_close(Reader& in) {
  read_routing_timeout(in);
  const ConnectionTriad triad = read_triad(in);
  const std::size_t words = in.u8(field::connection_path_size);
  in.skip(1);
  read_path(in, 2 * words, field::connection_path_size);
  return triad;
}

}  // namespace fieldlens::cip
