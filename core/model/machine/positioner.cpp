#include "fieldlens/model/machine/positioner.hpp"

#include <algorithm>
#include <cmath>

namespace fieldlens::model {
namespace {

/// From where the shaft stood at first.
constexpr double home_switch = -2 * counts_per_revolution;
constexpr double position_window = 0.5;
/// Braking is planned a little gentler than it can be, which leaves room to correct it.
constexpr double braking_reserve = 0.9;

}  // namespace

void Positioner::travel_to(double position) {
  task_ = Task::travel;
  target_ = position;
  has_arrived_ = false;
}

void Positioner::start_homing() {
  task_ = Task::homing;
  target_ = home_switch - origin_;
  is_homed_ = false;
  has_arrived_ = false;
}

void Positioner::set_home_here(const Motor& motor, double home_offset) {
  task_ = Task::none;
  origin_ = motor.position() - home_offset;
  target_ = home_offset;
  is_homed_ = true;
  has_arrived_ = true;
}

void Positioner::cancel() {
  task_ = Task::none;
}

double Positioner::steer(const Motor& motor, double demand, const Variables& variables,
                         double time) {
  const double rise = variables.travel_acceleration * time;
  const double fall = variables.travel_deceleration * time;
  if (task_ == Task::none) {
    return ramped(demand, 0, rise, fall);
  }
  const double counts = target_ - position(motor);
  if (std::abs(counts) < position_window && std::abs(demand) <= fall) {
    if (task_ == Task::homing) {
      set_home_here(motor, variables.home_offset);
    }
    task_ = Task::none;
    has_arrived_ = true;
    return 0;
  }
  const double distance = std::abs(counts) / counts_per_percent_second;
  const double fastest = std::min(
      {std::abs(task_ == Task::homing ? variables.homing_speed : variables.travel_speed),
       std::sqrt(2 * braking_reserve * variables.travel_deceleration * distance), distance / time});
  return ramped(demand, std::copysign(fastest, counts), rise, fall);
}

}  // namespace fieldlens::model
