#pragma once

#include "fieldlens/model/simulation/scenario.hpp"
#include "fieldlens/model/station/bus_model.hpp"

namespace fieldlens::model {

/// A device of a scenario with its seat and its program.
struct Member {
  std::unique_ptr<Device> device;
  Seat seat;
  Program program;
};

/// Makes a scenario's devices, and checks that its fault can be planted.
Result<std::vector<Member>> make_line(const Catalog& catalog, const Scenario& scenario,
                                      const BusModel& bus);

/// Checks that a step names a drive and a parameter that exist.
Result<> check_step(const Step& step, const std::vector<Member>& line);

/// Takes a step of the program or at the machine, for one drive.
void take_step(const Step& step, Member& member, std::uint8_t axis, Duration now);

}  // namespace fieldlens::model
