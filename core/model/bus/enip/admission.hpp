#pragma once

#include "fieldlens/model/bus/cip/assemblies.hpp"
#include "fieldlens/model/bus/enip/messages.hpp"

// Whether a device can grant what a Forward Open asks for.

namespace fieldlens::model::enip {

enum class Purpose : std::uint8_t { explicit_messages, exclusive_owner, input_only, listen_only };

/// Extended status codes beside those in `cip::extended_status`.
namespace reason {
constexpr std::uint16_t duplicate = 0x0100;
constexpr std::uint16_t transport_not_supported = 0x0103;
constexpr std::uint16_t not_found = 0x0107;
constexpr std::uint16_t out_of_connections = 0x0113;
constexpr std::uint16_t nothing_to_listen_to = 0x0119;
constexpr std::uint16_t output_type = 0x0123;
constexpr std::uint16_t input_type = 0x0124;
constexpr std::uint16_t output_assembly = 0x012A;
constexpr std::uint16_t input_assembly = 0x012B;
constexpr std::uint16_t null_not_supported = 0x0132;
constexpr std::uint16_t no_such_port = 0x0311;
constexpr std::uint16_t invalid_segment = 0x0315;
}  // namespace reason

inline cip::Status connection_failure(std::uint16_t extended) {
  return {cip::general_status::connection_failure, extended};
}

/// Clients made for controllers send everything to slot 0 of a backplane. That is let pass.
inline bool ends_here(const cip::Path& path) {
  return path.route.empty() || path.route == "1,0";
}

/// What the connection is for, or why the device refuses it whatever other connections it has.
std::variant<Purpose, cip::Status> examine(const cip::ForwardOpen& open, const Device& device,
                                           const cip::Assemblies& assemblies);

}  // namespace fieldlens::model::enip
