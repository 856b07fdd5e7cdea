#pragma once

#include "fieldlens/bus/profibus/codec/commands.hpp"
#include "fieldlens/bus/profibus/codec/diagnosis.hpp"
#include "fieldlens/model/bus/profibus/acyclic_server.hpp"
#include "fieldlens/model/bus/profibus/fail_safe.hpp"

namespace fieldlens::model::profibus {

/// The state machine of a DP slave, above the data link layer.
class DpSlave {
 public:
  DpSlave(Device& device, dp::Address address, std::string_view fault);
  DpSlave(const DpSlave&) = delete;
  DpSlave& operator=(const DpSlave&) = delete;

  dp::Address address() const { return address_; }
  bool has_new_diagnosis() const { return has_new_diagnosis_; }

  /// The data to answer with; empty for a mere acknowledgement, none if the service is not open.
  std::optional<Bytes> serve(const dp::Header& header, ByteView data, Duration now);
  void take_global_control(dp::Address master, ByteView data, Duration now);

  /// Moves the device and the timers on, and returns when the next one runs out.
  Duration advance_to(Duration now);

 private:
  enum class State : std::uint8_t { wait_parameters, wait_configuration, data_exchange };

  void enter(State state, Duration now);
  void show_link();
  void set_address(dp::Address address);
  void set_parameters(dp::Address master, ByteView data, Duration now);
  void check_configuration(ByteView data, Duration now);
  std::optional<Bytes> change_address(ByteView data);
  std::optional<Bytes> exchange(ByteView outputs, Duration now);
  std::optional<Bytes> serve_class_1(ByteView data, Duration now);
  Bytes diagnosis(dp::Address asker);
  Bytes extended_diagnosis() const;
  Bytes inputs(Duration now);
  void pass_outputs_on(Duration now);
  void set_clear(bool is_clear, Duration now);

  pi::DriveServer drive_;
  pi::Labels labels_;
  std::optional<AcyclicServer> class_1_;
  ToolConnection class_2_;
  std::string fault_;
  dp::Address address_ = 0;

  State state_ = State::wait_parameters;
  std::uint8_t master_ = dp::no_master;
  dp::SlaveParameters parameters_;
  FailSafe fail_safe_;
  Bytes configuration_;
  /// The bits of the station status that tell why the last start-up failed.
  std::uint32_t refusal_ = 0;
  bool has_new_diagnosis_ = false;
  bool has_disturbance_ = false;

  Bytes outputs_;
  bool is_clear_ = false;
  bool is_told_clear_ = false;
  bool is_synchronised_ = false;
  std::optional<Bytes> frozen_inputs_;
  Duration heard_at_{};
  Duration cut_off_at_ = never;
};

}  // namespace fieldlens::model::profibus
