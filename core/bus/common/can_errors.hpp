#pragma once

#include "fieldlens/device/events.hpp"
#include "fieldlens/net/packet.hpp"
#include "fieldlens/wire/reader.hpp"

namespace fieldlens {

/// Reports an error frame in SocketCAN's form as `can.error_frames`. The identifier holds the
/// classes of error, the data their details; text logs often keep neither. Returns the error's
/// name.
std::string_view report_can_error(const Packet& packet, Reader& in, EventSink& events);

}  // namespace fieldlens
