#pragma once

#include "fieldlens/device/events.hpp"
#include "fieldlens/net/packet.hpp"
#include "fieldlens/wire/reader.hpp"

namespace fieldlens::canopen {

/// Reports an error frame in SocketCAN's form as `can.error_frames`. The identifier holds the
/// classes of error, the data their details; text logs often keep neither.
void report_error_frame(const Packet& packet, Reader& in, EventSink& events);

}  // namespace fieldlens::canopen
