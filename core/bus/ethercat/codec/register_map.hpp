#pragma once

#include "fieldlens/bus/ethercat/codec/registers.hpp"

namespace fieldlens::ethercat {

/// How a register that holds one number is shown.
struct RegisterDescription {
  Register place;
  Field field;
  std::span<const Field> bits = {};
};

/// In order of address. FMMUs and sync managers have readers of their own.
std::span<const RegisterDescription> register_map();

}  // namespace fieldlens::ethercat
