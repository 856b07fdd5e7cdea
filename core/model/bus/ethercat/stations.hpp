#pragma once

#include "fieldlens/model/station/bus_model.hpp"

namespace fieldlens::model::ethercat {

/// A CoE slave. It sends on each EtherCAT frame that it gets, so it must not hear its own.
std::unique_ptr<Station> make_adapter(Device& device, const Seat& seat, std::string_view fault);
std::unique_ptr<Station> make_master(const MasterSetup& setup);

const BusModel& bus_model();

}  // namespace fieldlens::model::ethercat
