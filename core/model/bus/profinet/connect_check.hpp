#pragma once

#include "fieldlens/model/bus/profinet/blocks.hpp"

namespace fieldlens::model::profinet {

namespace ar_type {
constexpr std::uint16_t controller = 0x0001;
constexpr std::uint16_t supervisor = 0x0006;
}  // namespace ar_type

/// The limits of a cyclic frame's data.
constexpr std::uint16_t least_data_length = 40;
constexpr std::uint16_t most_data_length = 1440;

/// The first of real-time class 2; those of class 1 start at 0xC000.
constexpr std::uint16_t first_frame_id = 0x8000;

Duration shortest_cycle(const Device& device);

/// Why the device refuses a Connect request, as `Status::cause`; 0 if it is sound. In a sound one
/// every place lies within its frame.
std::uint32_t connect_refusal(const pn::ConnectRequest& request, const Device& device);

}  // namespace fieldlens::model::profinet
