#pragma once

#include "fieldlens/capture/frame.hpp"
#include "fieldlens/net/link.hpp"

namespace fieldlens::session {

/// What a frame gives the buses to decode. `source` is the frame's bytes, or a reader of them.
template <class Source>
Packet packet_of(const Frame& frame, const Source& source) {
  Packet packet = net::read_packet(frame.link, frame.at, source);
  if (frame.telegrams) [[unlikely]] {
    packet.payload = *frame.telegrams;
  }
  return packet;
}

}  // namespace fieldlens::session
