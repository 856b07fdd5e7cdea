#pragma once

#include <fmt/core.h>

#include "fieldlens/wire/checksum.hpp"
#include "support/analysis.hpp"
#include "support/capture_builder.hpp"

namespace fieldlens::test {

inline Bytes mbap(std::uint16_t transaction, std::string_view pdu, std::uint8_t unit = 1) {
  return from_hex(fmt::format("{:04x} 0000 {:04x} {:02x} {}", transaction, from_hex(pdu).size() + 1,
                              unit, pdu));
}

/// A unit and a PDU, with their CRC.
inline Bytes rtu(std::string_view message) {
  Bytes bytes = from_hex(message);
  put(bytes, modbus_crc(bytes), 2, ByteOrder::little);
  return bytes;
}

/// A connection from 192.0.2.10 to a server at 192.0.2.6.
struct ModbusConnection {
  enum Flags : std::uint8_t { fin = 0x11, syn = 0x02, reset = 0x14, ack = 0x10, push = 0x18 };

  CaptureBuilder capture;
  CaptureBuilder::Port client{10, 50000};
  CaptureBuilder::Port server{6, 502};
  std::uint32_t client_sequence = 1000;
  std::uint32_t server_sequence = 9000;
  std::uint16_t transaction = 0;

  FrameNumber send(ByteView bytes, std::uint8_t flags = push) {
    const FrameNumber frame =
        capture.tcp(client, server, client_sequence, bytes, flags, server_sequence);
    client_sequence += static_cast<std::uint32_t>(bytes.size());
    return frame;
  }

  FrameNumber reply(ByteView bytes, std::uint8_t flags = push) {
    const FrameNumber frame =
        capture.tcp(server, client, server_sequence, bytes, flags, client_sequence);
    server_sequence += static_cast<std::uint32_t>(bytes.size());
    return frame;
  }

  FrameNumber ask(std::string_view pdu = "03 0000 0001") { return send(mbap(++transaction, pdu)); }
  FrameNumber answer(std::string_view pdu = "03 02 0007") { return reply(mbap(transaction, pdu)); }

  /// Returns the answer's frame.
  FrameNumber exchange(std::string_view request, std::string_view response) {
    ask(request);
    const FrameNumber frame = answer(response);
    capture.wait(std::chrono::milliseconds(10));
    return frame;
  }

  void poll(int times) {
    for (int i = 0; i < times; ++i) {
      exchange("03 0000 0001", "03 02 0007");
    }
  }

  Analysis analyse(const std::string& model = {}) const {
    return Analysis(capture.bytes(),
                    {.devices = model.empty() ? Strings{} : Strings{"192.0.2.6=" + model}});
  }
};

/// Each access as "read 40001 7", with the code of an error in place of the value.
inline Strings accesses_of(const Analysis& analysis) {
  Strings lines;
  for (const Analysis::Access& access : analysis.parameters()) {
    const std::optional<double> number = as_number(access.value);
    const std::string value = number ? fmt::format("{}", *number) : to_string(access.value);
    lines.push_back(
        fmt::format("{} {} {}", to_string(access.operation), access.address,
                    access.error ? fmt::format("error {}", access.error->value) : value));
  }
  return lines;
}

}  // namespace fieldlens::test
