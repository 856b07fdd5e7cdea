#pragma once

#include "fieldlens/model/station/bus_model.hpp"

namespace fieldlens::model::canopen {

constexpr std::uint8_t master_node = 127;

/// A CiA 301 node. It sends its boot-up message when it is first woken.
std::unique_ptr<Station> make_adapter(Device& device, const Seat& seat, std::string_view fault);
std::unique_ptr<Station> make_master(const MasterSetup& setup);

const BusModel& bus_model();

}  // namespace fieldlens::model::canopen
