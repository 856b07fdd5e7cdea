#pragma once

namespace fieldlens::model {

// The one motor of all models. Its figures are placeholders, not those of any product.
constexpr double nominal_rpm = 1500;
constexpr double counts_per_revolution = 4096;
/// The counts that the shaft turns in a second at 1 % of full speed.
constexpr double counts_per_percent_second = nominal_rpm / 60 * counts_per_revolution / 100;

/// A motor with inertia, and a load that brakes it like friction. Speed, torque and current are in
/// % of nominal, times in seconds.
class Motor {
 public:
  /// Gets as near to the speed as the torque limit allows.
  void follow(double speed, double torque_limit, double time);
  void push(double torque, double time);
  void coast(double time);

  void set_load(double torque);
  void set_speed(double speed) { speed_ = speed; }

  double speed() const { return speed_; }
  /// In counts.
  double position() const { return position_; }
  double torque() const { return torque_; }
  double current() const;

 private:
  double speed_after(double torque, double time) const;
  void turn(double speed, double torque, double time);

  double speed_ = 0;
  double position_ = 0;
  double torque_ = 0;
  double load_ = 20;
  bool is_energised_ = false;
};

/// A ramp's output after a step towards `goal`: at most `rise` away from zero, `fall` towards it.
double ramped(double output, double goal, double rise, double fall);

}  // namespace fieldlens::model
