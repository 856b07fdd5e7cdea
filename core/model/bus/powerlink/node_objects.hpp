#pragma once

#include "fieldlens/model/bus/powerlink/frames.hpp"

namespace fieldlens::model::powerlink {

namespace object {
constexpr ObjectAddress nmt_state{0x1F8C, 0};
constexpr ObjectAddress reset_command{0x1F9E, 0};
constexpr std::uint8_t no_reset = 0xFF;
}  // namespace object

/// The object dictionary of a controlled node (EPSG DS 301), with one PDO each way.
objects::Server make_node_objects(Device& device, codec::NodeId node);

/// An IdentResponse, from the byte after its NMT state.
void add_identity(Writer& out, const objects::Server& objects, codec::NodeId node);

/// 192.168.100.n.
constexpr std::uint32_t ip_address_of(codec::NodeId node) {
  return 0xC0A8'6400U + node;
}

}  // namespace fieldlens::model::powerlink
