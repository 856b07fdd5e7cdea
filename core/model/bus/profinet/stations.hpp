#pragma once

#include "fieldlens/model/station/bus_model.hpp"

namespace fieldlens::model::profinet {

/// Gives the scripted controller its addresses.
constexpr std::uint8_t controller_node = 1;

std::unique_ptr<Station> make_adapter(Device& device, const Seat& seat, std::string_view fault);
std::unique_ptr<Station> make_master(const MasterSetup& setup);

const BusModel& bus_model();

}  // namespace fieldlens::model::profinet
