// PROFIdrive, and the two profiles that grew out of it: ABB Drives and NORD's.

#include <cmath>

#include "fieldlens/model/machine/drives/drives.hpp"
#include "fieldlens/model/machine/positioner.hpp"

namespace fieldlens::model {
namespace profidrive_family {
namespace {

namespace control {
constexpr std::uint32_t no_off2 = 0x0002;
constexpr std::uint32_t no_off3 = 0x0004;
constexpr std::uint32_t enable_operation = 0x0008;
constexpr std::uint32_t ramp_generator = 0x0070;
constexpr std::uint32_t jog_1 = 0x0100;
constexpr std::uint32_t jog_2 = 0x0200;
// Positioning.
constexpr std::uint32_t keep_task = 0x0010;
constexpr std::uint32_t no_intermediate_stop = 0x0020;
constexpr std::uint32_t activate_task = 0x0040;
constexpr std::uint32_t home = 0x0800;
// ABB Drives.
constexpr std::uint32_t select_ext2 = 0x0800;
// NORD.
constexpr std::uint32_t rotate_left = 0x1000;
constexpr std::uint32_t parameter_set = 0xC000;
}  // namespace control

namespace status {
constexpr std::uint32_t no_off2 = 0x0010;
constexpr std::uint32_t no_off3 = 0x0020;
constexpr std::uint32_t at_setpoint = 0x0100;
constexpr std::uint32_t speed_reached = 0x0400;
// Positioning.
constexpr std::uint32_t at_target = 0x0400;
constexpr std::uint32_t homed = 0x0800;
constexpr std::uint32_t task_acknowledged = 0x1000;
constexpr std::uint32_t stopped = 0x2000;
// ABB Drives.
constexpr std::uint32_t above_limit = 0x0400;
constexpr std::uint32_t run_enable = 0x1000;
constexpr std::uint32_t adapter_error = 0x8000;
// NORD.
constexpr std::uint32_t rotating_right = 0x0800;
constexpr std::uint32_t rotating_left = 0x1000;
}  // namespace status

/// Status bits 0 to 3 and 6, by `Phase`.
using PhaseBits = std::array<std::uint32_t, 9>;
constexpr PhaseBits standard_bits{0x00, 0x40, 0x01, 0x03, 0x07, 0x03, 0x03, 0x08, 0x08};
constexpr PhaseBits abb_bits{0x00, 0x40, 0x01, 0x03, 0x07, 0x05, 0x07, 0x08, 0x08};
constexpr PhaseBits nord_bits{0x00, 0x40, 0x01, 0x03, 0x07, 0x07, 0x07, 0x0F, 0x08};

/// The limit of ABB's speed supervision, which is a placeholder.
constexpr double supervised_speed = 100;

class OffSequenceDrive : public Drive {
 public:
  using Drive::Drive;

 protected:
  /// Without "enable operation" there is no torque to brake with.
  Sequence sequence() const override {
    return {.shutdown_ramps = is_set(control::enable_operation)};
  }

  std::uint32_t basic_status(const PhaseBits& bits) const {
    if (phase() == Phase::starting) {
      return 0;
    }
    // In these phases the drive cannot be under either stop, whoever commands it.
    const bool is_clear = phase() >= Phase::ready && phase() <= Phase::ramp_stop;
    const bool stops_quickly = phase() == Phase::quick_stop;
    return bits[static_cast<std::size_t>(phase())] | common_status() |
           bits_if(is_clear || stops_quickly || is_set(control::no_off2), status::no_off2) |
           bits_if(is_clear || (!stops_quickly && is_set(control::no_off3)), status::no_off3);
  }

  std::uint32_t basic_status() const {
    return basic_status(traits().is_abb ? abb_bits : standard_bits);
  }

  bool runs_at(double speed) const { return phase() == Phase::enabled && is_at(speed); }

  /// Jog 1 turns forward and jog 2 back; both at once cancel.
  double jog_reference() const {
    return variables().jog_speed * (int{is_set(control::jog_1)} - int{is_set(control::jog_2)});
  }
};

class SpeedDrive final : public OffSequenceDrive {
 public:
  using OffSequenceDrive::OffSequenceDrive;

 private:
  void run(double time) override {
    // A jog starts with the ramp generator off, and lasts until the motor stands again.
    const bool may_jog = (word() & control::ramp_generator) == 0;
    is_jogging_ = may_jog && (stands() ? jog_reference() != 0 : is_jogging_);
    if (is_jogging_) {
      ramp_to(jog_reference(), time);
    } else {
      run_ramp_generator(reference(), time);
    }
  }

  std::uint32_t compose_status() const override {
    const bool has_reached =
        runs_at(reference()) || std::abs(motor().speed()) > std::abs(reference());
    return basic_status() |
           bits_if(runs_at(is_jogging_ ? jog_reference() : reference()), status::at_setpoint) |
           bits_if(phase() == Phase::enabled && has_reached, status::speed_reached);
  }

  bool is_jogging_ = false;
};

class PositioningDrive final : public OffSequenceDrive {
 public:
  using OffSequenceDrive::OffSequenceDrive;

 private:
  using Task = Positioner::Task;

  bool has_speed_reference() const override { return false; }

  void react(std::uint32_t risen) override {
    const bool is_enabled = phase() == Phase::enabled;
    const std::uint32_t needed =
        positioner_.task() == Task::homing ? control::home : control::keep_task;
    if (!is_enabled || !is_set(needed)) {
      positioner_.cancel();
    }
    is_acknowledged_ = is_acknowledged_ && is_set(control::activate_task);
    if (!is_enabled || positioner_.task() == Task::homing) {
      return;
    }
    if ((risen & control::home) != 0) {
      positioner_.start_homing();
    } else if ((risen & control::activate_task) != 0 &&
               is_set(control::keep_task | control::no_intermediate_stop)) {
      positioner_.travel_to(variables().target_position);
      is_acknowledged_ = true;
    }
  }

  void run(double time) override {
    const bool pauses =
        positioner_.task() == Task::travel && !is_set(control::no_intermediate_stop);
    if (pauses || positioner_.task() == Task::none) {
      ramp_to(pauses ? 0 : jog_reference(), variables().travel_acceleration,
              variables().travel_deceleration, time);
    } else {
      demand_speed(positioner_.steer(motor(), speed_demand(), variables(), time), time);
    }
  }

  std::uint32_t compose_status() const override {
    const bool is_there = std::abs(positioner_.position(motor()) - positioner_.target()) < 1;
    const bool is_homing = positioner_.task() == Task::homing;
    return basic_status() | bits_if(runs_at(speed_demand()), status::at_setpoint) |
           bits_if(phase() == Phase::enabled && positioner_.has_arrived() && is_there,
                   status::at_target) |
           bits_if(positioner_.is_homed(), status::homed) |
           bits_if(is_acknowledged_, status::task_acknowledged) |
           bits_if(phase() != Phase::starting && stands() && !is_homing, status::stopped);
  }

  void report(Variables& readings) const override {
    readings.position = positioner_.position(motor());
  }

  Positioner positioner_;
  bool is_acknowledged_ = false;
};

class AbbDrive final : public OffSequenceDrive {
 public:
  using OffSequenceDrive::OffSequenceDrive;

 private:
  void run(double time) override { run_ramp_generator(reference(), time); }

  std::uint32_t compose_status() const override {
    return basic_status(abb_bits) | (word() & control::select_ext2) |
           bits_if(runs_at(reference()), status::at_setpoint) |
           bits_if(std::abs(motor().speed()) >= supervised_speed, status::above_limit) |
           bits_if(has_run_enable(), status::run_enable) |
           bits_if(has_lost_master(), status::adapter_error);
  }
};

class NordDrive final : public OffSequenceDrive {
 public:
  using OffSequenceDrive::OffSequenceDrive;

 private:
  /// "Shut down" outranks "enable operation" here, so it always ramps.
  Sequence sequence() const override { return {.brakes_on_fault = true}; }

  double setpoint() const { return is_set(control::rotate_left) ? -reference() : reference(); }

  void run(double time) override { run_ramp_generator(setpoint(), time); }

  std::uint32_t compose_status() const override {
    if (phase() == Phase::starting) {
      return 0;
    }
    const bool turns_left = (stands() ? setpoint() : motor().speed()) < 0;
    return basic_status(nord_bits) | (word() & control::parameter_set) |
           bits_if(is_at(phase() == Phase::enabled ? setpoint() : 0), status::at_setpoint) |
           (turns_left ? status::rotating_left : status::rotating_right);
  }
};

}  // namespace
}  // namespace profidrive_family

std::unique_ptr<Drive> make_profidrive(const DriveProfile& profile, DriveTraits traits) {
  return std::make_unique<profidrive_family::SpeedDrive>(profile, traits);
}

std::unique_ptr<Drive> make_positioning_drive(const DriveProfile& profile, DriveTraits traits) {
  return std::make_unique<profidrive_family::PositioningDrive>(profile, traits);
}

std::unique_ptr<Drive> make_abb_drive(const DriveProfile& profile, DriveTraits traits) {
  return std::make_unique<profidrive_family::AbbDrive>(profile, traits);
}

std::unique_ptr<Drive> make_nord_drive(const DriveProfile& profile, DriveTraits traits) {
  traits.without_remote = DriveTraits::WithoutRemote::ignores;
  return std::make_unique<profidrive_family::NordDrive>(profile, traits);
}

}  // namespace fieldlens::model
