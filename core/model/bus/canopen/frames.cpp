#include "fieldlens/model/bus/canopen/frames.hpp"

#include "fieldlens/wire/writer.hpp"

namespace fieldlens::model::canopen {
namespace {

constexpr std::uint8_t toggle_bit = 0x10;

CanHeader header_of(std::uint64_t cob_id) {
  const bool extended = (cob_id & codec::cob::extended) != 0;
  return {static_cast<std::uint32_t>(cob_id & (extended ? 0x1FFF'FFFF : 0x7FF)), extended};
}

}  // namespace

void send_frame(Port& port, std::uint64_t cob_id, ByteView data) {
  port.send({.carrier = Carrier::can, .payload = data, .can = header_of(cob_id)});
}

bool has_cob_id(const Packet& packet, std::uint64_t cob_id) {
  const CanHeader header = header_of(cob_id);
  return packet.can.id == header.id && packet.can.extended == header.extended;
}

Bytes sdo_frame(std::uint8_t command, ObjectAddress object, std::uint64_t content) {
  return Writer().u8(command).le16(object.index).u8(object.subindex).le32(content).take();
}

Bytes sdo_initiation(std::uint8_t command, ObjectAddress object, ByteView value) {
  constexpr std::uint8_t expedited_bit = 0x02;
  if (!is_expedited(value)) {
    return sdo_frame(static_cast<std::uint8_t>(command & ~expedited_bit), object, value.size());
  }
  return sdo_frame(static_cast<std::uint8_t>(command | (4 - value.size()) << 2), object,
                   load(value, ByteOrder::little));
}

Bytes sdo_segment(ByteView rest, bool toggle) {
  const ByteView data = slice(rest, 0, codec::sdo_segment_size);
  const std::size_t unused = codec::sdo_segment_size - data.size();
  Writer out;
  out.u8((toggle ? toggle_bit : 0U) | unused << 1 | (data.size() == rest.size() ? 1U : 0U));
  return out.bytes(data).pad_to(codec::sdo_frame_size).take();
}

Bytes sdo_handshake(std::uint8_t specifier, bool toggle) {
  return sdo_frame(static_cast<std::uint8_t>(specifier << 5 | (toggle ? toggle_bit : 0)), {});
}

}  // namespace fieldlens::model::canopen
