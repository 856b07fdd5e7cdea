#pragma once

#include "fieldlens/model/station/bus_model.hpp"

namespace fieldlens::model::powerlink {

/// A controlled node.
std::unique_ptr<Station> make_adapter(Device& device, const Seat& seat, std::string_view fault);
/// A managing node.
std::unique_ptr<Station> make_master(const MasterSetup& setup);

const BusModel& bus_model();

}  // namespace fieldlens::model::powerlink
