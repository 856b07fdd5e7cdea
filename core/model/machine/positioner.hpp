#pragma once

#include <cstdint>

#include "fieldlens/model/machine/motor.hpp"
#include "fieldlens/model/machine/variables.hpp"

namespace fieldlens::model {

/// Plans the moves of positioning and homing. Positions are in counts from the home position.
class Positioner {
 public:
  enum class Task : std::uint8_t { none, travel, homing };

  void travel_to(double position);
  /// Searches the home switch, whose place is a placeholder.
  void start_homing();
  void set_home_here(const Motor& motor, double home_offset);
  void cancel();

  /// The speed to demand for the next `time` seconds. Ends the task on arrival.
  double steer(const Motor& motor, double demand, const Variables& variables, double time);

  double position(const Motor& motor) const { return motor.position() - origin_; }
  double target() const { return target_; }
  Task task() const { return task_; }
  bool is_homed() const { return is_homed_; }
  /// The last task was carried out to its end.
  bool has_arrived() const { return has_arrived_; }

 private:
  Task task_ = Task::none;
  double target_ = 0;
  double origin_ = 0;
  bool is_homed_ = false;
  bool has_arrived_ = true;
};

}  // namespace fieldlens::model
