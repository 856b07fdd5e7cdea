#pragma once

#include <deque>

#include "fieldlens/device/events.hpp"
#include "fieldlens/model/machine/device.hpp"

namespace fieldlens::model {

struct ParameterRequest {
  Operation operation{};
  ParameterKey key;
  /// For a read, only its size and type count.
  Value value;
  std::uint8_t axis = 0;
};

/// The PLC program for one device, the same on every bus. A master calls it each cycle.
class Program {
 public:
  /// What the program wants of a drive. It waits for each state before the next command.
  enum class Goal : std::uint8_t { idle, run, stop, quick_stop, coast_stop };

  /// `device` is asked only what its manual would tell.
  explicit Program(const Device& device);

  void set_goal(std::uint8_t axis, Goal goal);
  /// Pulses the reset bit.
  void reset(std::uint8_t axis, Duration now);
  /// Sends this word whatever the drive says, until the next goal.
  void force_control_word(std::uint8_t axis, std::uint32_t word);
  /// In % of full speed.
  void set_speed(std::uint8_t axis, double speed);
  void set_mode(std::uint8_t axis, std::int8_t mode);
  /// Sets the raw value of an output that has no role.
  void set_output(const std::string& signal, std::uint64_t raw) { outputs_[signal] = raw; }
  void request(ParameterRequest request);

  void fill_outputs(Duration now, const Layout& layout, std::span<std::uint8_t> data) const;
  void take_inputs(const Layout& layout, ByteView data);
  /// The master has lost the device, so its last status is void.
  void lose_inputs();

  /// The next parameter access for the master to make, once it is done with the last.
  std::optional<ParameterRequest> take_request();

 private:
  struct Axis {
    Goal goal = Goal::idle;
    std::optional<std::uint32_t> forced_word;
    Duration reset_until{};
    double speed = 0;
    std::int8_t mode = 0;
    std::optional<std::int8_t> mode_display;
    std::optional<DriveState> state;
  };

  std::uint32_t control_word(const Axis& axis, Duration now) const;
  std::uint64_t output(const Signal& signal, Duration now) const;

  const Device* device_;
  std::vector<Axis> axes_;
  std::map<std::string, std::uint64_t> outputs_;
  std::deque<ParameterRequest> requests_;
};

}  // namespace fieldlens::model
