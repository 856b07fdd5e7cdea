#pragma once

#include "fieldlens/wire/link_type.hpp"
#include "fieldlens/wire/moment.hpp"
#include "support/files.hpp"

namespace fieldlens::test {

/// Appends a number of `size` bytes.
void put(Bytes& to, std::uint64_t value, std::size_t size, ByteOrder order);

/// Writes a pcap in memory. Frames are a millisecond apart unless `wait` says otherwise.
class CaptureBuilder {
 public:
  explicit CaptureBuilder(LinkType link = LinkType::ethernet);

  /// Each returns the number of the frame it added.
  FrameNumber frame(ByteView bytes);
  FrameNumber can(std::uint32_t id_and_flags, std::string_view hex_data);
  /// Host n has the MAC address 00:00:5e:00:53:n and the IP address 192.0.2.n.
  FrameNumber ethernet(std::uint8_t from, std::uint8_t to, std::uint16_t type, ByteView payload);

  struct Port {
    std::uint8_t host;
    std::uint16_t number;
  };
  FrameNumber udp(Port from, Port to, ByteView payload);
  FrameNumber tcp(Port from, Port to, std::uint32_t sequence, ByteView payload,
                  std::uint8_t flags = 0x18, std::uint32_t acknowledgement = 0);

  void wait(Duration pause) { now_ += pause; }
  const Bytes& bytes() const { return file_; }

 private:
  FrameNumber ipv4(Port from, Port to, std::uint8_t protocol, ByteView after_ports);

  Bytes file_;
  Duration now_{};
  FrameNumber frames_ = 0;
};

}  // namespace fieldlens::test
