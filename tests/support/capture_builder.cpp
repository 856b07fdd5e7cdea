#include "support/capture_builder.hpp"

namespace fieldlens::test {

void put(Bytes& to, std::uint64_t value, std::size_t size, ByteOrder order) {
  for (std::size_t i = 0; i < size; ++i) {
    const std::size_t place = order == ByteOrder::little ? i : size - 1 - i;
    to.push_back(static_cast<std::uint8_t>(value >> (8 * place)));
  }
}

CaptureBuilder::CaptureBuilder(LinkType link)
    : file_(from_hex("4d3cb2a1 0200 0400 00000000 00000000 00000400")) {
  put(file_, static_cast<std::uint16_t>(link), 4, ByteOrder::little);
}

FrameNumber CaptureBuilder::frame(ByteView bytes) {
  constexpr std::int64_t per_second = 1'000'000'000;
  put(file_, now_.count() / per_second, 4, ByteOrder::little);
  put(file_, now_.count() % per_second, 4, ByteOrder::little);
  put(file_, bytes.size(), 4, ByteOrder::little);
  put(file_, bytes.size(), 4, ByteOrder::little);
  append(file_, bytes);
  now_ += std::chrono::milliseconds(1);
  return ++frames_;
}

FrameNumber CaptureBuilder::can(std::uint32_t id_and_flags, std::string_view hex_data) {
  const Bytes data = from_hex(hex_data);
  Bytes bytes;
  put(bytes, id_and_flags, 4, ByteOrder::big);
  put(bytes, data.size(), 4, ByteOrder::little);
  append(bytes, data);
  return frame(bytes);
}

FrameNumber CaptureBuilder::ethernet(std::uint8_t from, std::uint8_t to, std::uint16_t type,
                                     ByteView payload) {
  constexpr std::uint64_t first_mac = 0x00'00'5E'00'53'00;
  Bytes bytes;
  put(bytes, first_mac + to, 6, ByteOrder::big);
  put(bytes, first_mac + from, 6, ByteOrder::big);
  put(bytes, type, 2, ByteOrder::big);
  append(bytes, payload);
  return frame(bytes);
}

FrameNumber CaptureBuilder::udp(Port from, Port to, ByteView payload) {
  Bytes bytes;
  put(bytes, payload.size() + 8, 2, ByteOrder::big);
  put(bytes, 0, 2, ByteOrder::big);
  append(bytes, payload);
  return ipv4(from, to, 17, bytes);
}

FrameNumber CaptureBuilder::tcp(Port from, Port to, std::uint32_t sequence, ByteView payload,
                                std::uint8_t flags, std::uint32_t acknowledgement) {
  Bytes bytes;
  put(bytes, sequence, 4, ByteOrder::big);
  put(bytes, acknowledgement, 4, ByteOrder::big);
  put(bytes, 0x5000 | flags, 2, ByteOrder::big);
  append(bytes, from_hex("ffff 0000 0000"));
  append(bytes, payload);
  return ipv4(from, to, 6, bytes);
}

FrameNumber CaptureBuilder::ipv4(Port from, Port to, std::uint8_t protocol, ByteView after_ports) {
  constexpr std::uint32_t first_address = 0xC0'00'02'00;
  Bytes bytes = from_hex("45 00");
  put(bytes, after_ports.size() + 24, 2, ByteOrder::big);
  put(bytes, frames_, 2, ByteOrder::big);
  append(bytes, from_hex("4000 40"));
  bytes.push_back(protocol);
  put(bytes, 0, 2, ByteOrder::big);
  put(bytes, first_address + from.host, 4, ByteOrder::big);
  put(bytes, first_address + to.host, 4, ByteOrder::big);
  put(bytes, from.number, 2, ByteOrder::big);
  put(bytes, to.number, 2, ByteOrder::big);
  append(bytes, after_ports);
  return ethernet(from.host, to.host, 0x0800, bytes);
}

}  // namespace fieldlens::test
