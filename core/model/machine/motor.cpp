#include "fieldlens/model/machine/motor.hpp"

#include <algorithm>
#include <cmath>

namespace fieldlens::model {
namespace {

/// How long nominal torque takes to bring the unloaded shaft to full speed.
constexpr double run_up_time = 0.25;
constexpr double magnetising_current = 35;
constexpr double heaviest_load = 10'000;

}  // namespace

void Motor::follow(double speed, double torque_limit, double time) {
  const double reached =
      std::clamp(speed, speed_after(-torque_limit, time), speed_after(torque_limit, time));
  const double friction = reached == 0 ? 0 : std::copysign(load_, reached);
  const double torque = reached == speed ? (reached - speed_) * run_up_time / time + friction
                                         : std::copysign(torque_limit, speed - reached);
  turn(reached, std::clamp(torque, -torque_limit, torque_limit), time);
}

void Motor::push(double torque, double time) {
  turn(speed_after(torque, time), torque, time);
}

void Motor::coast(double time) {
  push(0, time);
  is_energised_ = false;
}

void Motor::set_load(double torque) {
  load_ = std::clamp(torque, 0.0, heaviest_load);
}

double Motor::current() const {
  // The two parts are at right angles, and make 100 % at nominal torque.
  const double active = torque_ * std::sqrt(1 - magnetising_current * magnetising_current / 1e4);
  return is_energised_ ? std::sqrt(magnetising_current * magnetising_current + active * active) : 0;
}

double Motor::speed_after(double torque, double time) const {
  const double unbraked = speed_ + torque * time / run_up_time;
  const double braking = load_ * time / run_up_time;
  return std::abs(unbraked) <= braking ? 0 : unbraked - std::copysign(braking, unbraked);
}

void Motor::turn(double speed, double torque, double time) {
  speed_ = speed;
  torque_ = torque;
  position_ += speed * time * counts_per_percent_second;
  is_energised_ = true;
}

double ramped(double output, double goal, double rise, double fall) {
  if (output > 0 && goal < output) {
    return std::max({goal, output - fall, 0.0});
  }
  if (output < 0 && goal > output) {
    return std::min({goal, output + fall, 0.0});
  }
  return std::clamp(goal, output - rise, output + rise);
}

}  // namespace fieldlens::model
