#pragma once

#include "fieldlens/model/bus/dictionary/errands.hpp"
#include "fieldlens/model/bus/ethercat/slave_controller.hpp"

namespace fieldlens::model::ethercat {

/// What a master puts in one datagram.
struct Request {
  codec::Command command{};
  std::uint32_t address = 0;
  Bytes data;
};

/// Reads AL status again and again until the slave is in this state.
struct AwaitState {
  codec::AlState state{};
};

using StartUpStep = std::variant<Request, AwaitState, objects::Errand>;

/// What a master's configuration says of one slave.
struct SlavePlan {
  /// `position` counts from 0.
  SlavePlan(const Slave& slave, std::size_t position);

  Request read(codec::Register place) const;
  Request write(std::uint16_t address, Bytes data) const;

  std::uint16_t station = 0;
  std::uint16_t mailbox = 0;
  /// The outputs lie here, and the inputs after them.
  std::uint32_t logical_start = 0;
  std::array<objects::Image, 2> images;
  std::vector<StartUpStep> steps;

 private:
  void add_addressing(std::size_t position, std::string_view fault);
  void add_mailboxes();
  void add_pdos(const Device& device);
  void add_process_data(std::string_view fault);
  void add_state(codec::AlState state);
};

}  // namespace fieldlens::model::ethercat
