#include "fieldlens/model/bus/powerlink/frames.hpp"

namespace fieldlens::model::powerlink {

Writer start_frame(codec::MessageType type, codec::NodeId destination, codec::NodeId source) {
  Writer out;
  out.u8(static_cast<std::uint8_t>(type)).u8(destination).u8(source);
  return out;
}

Writer start_asnd(codec::Service service, codec::NodeId destination, codec::NodeId source) {
  Writer out = start_frame(codec::MessageType::asnd, destination, source);
  out.u8(static_cast<std::uint8_t>(service));
  return out;
}

void add_process_data(Writer& out, std::uint64_t mapping_version, ByteView data) {
  out.u8(mapping_version).u8(0).le16(data.size()).bytes(data);
}

void send_frame(Port& port, const MacAddress& own_mac, ByteView frame, Duration delay,
                const MacAddress& node_mac) {
  /// The last byte of the multicast address, by message type; 0 for none.
  constexpr std::array<std::uint8_t, 7> groups{0, 1, 0, 0, 2, 3, 4};
  const std::uint8_t group = groups.at(frame.front());
  port.send({.carrier = Carrier::ethernet,
             .payload = frame,
             .source_mac = own_mac,
             .destination_mac = group != 0 ? MacAddress{0x01, 0x11, 0x1E, 0, 0, group} : node_mac,
             .ether_type = codec::ether_type},
            delay);
}

void add_sequence(Writer& out, const codec::SdoSequence& sequence) {
  out.u8(unsigned{sequence.received_number} << 2 | static_cast<unsigned>(sequence.received));
  out.u8(unsigned{sequence.sent_number} << 2 | static_cast<unsigned>(sequence.sent)).zeros(2);
}

Bytes sdo_command(const codec::SdoCommand& command) {
  constexpr unsigned response_flag = 0x80;
  constexpr unsigned abort_flag = 0x40;
  // The answer to a multiple write lists its abort codes in the payload.
  const bool has_single_code = command.abort_code && command.payload.empty();
  const Bytes code = objects::little_endian(command.abort_code.value_or(0), 4);
  const ByteView payload = has_single_code ? ByteView(code) : command.payload;
  Writer out;
  out.u8(0).u8(command.transaction);
  out.u8((command.response ? response_flag : 0) | (command.abort_code ? abort_flag : 0));
  out.u8(static_cast<std::uint8_t>(command.code)).le16(payload.size()).zeros(2);
  return out.bytes(payload).take();
}

Bytes chained_items(std::span<const codec::SdoItem> items) {
  constexpr std::size_t aborted_flag = 0x80;
  Writer out;
  for (const codec::SdoItem& item : items) {
    const std::size_t start = out.size();
    out.le32(0).le16(item.object.index).u8(item.object.subindex);
    if (item.abort_code) {
      out.u8(aborted_flag).le32(*item.abort_code);
    } else {
      out.u8((4 - item.data.size() % 4) % 4).bytes(item.data).align(4);
    }
    if (&item != &items.back()) {
      out.patch(start, codec::SdoCommand::header_size + out.size(), 4, ByteOrder::little);
    }
  }
  return out.take();
}

}  // namespace fieldlens::model::powerlink
