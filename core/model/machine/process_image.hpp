#pragma once

#include "fieldlens/model/machine/parameters.hpp"

namespace fieldlens::model {

/// Carries signals to the drives and back.
class ProcessImage {
 public:
  /// Both must outlive this.
  ProcessImage(Rack& rack, Parameters& parameters) : rack_(&rack), parameters_(&parameters) {}

  void take(std::span<const Signal> signals, ByteView data);
  void fill(std::span<const Signal> signals, std::span<std::uint8_t> data) const;
  void power_up();

 private:
  Binding binding_of(const Quantity& quantity) const;
  void take(const Signal& signal, std::uint64_t raw);
  std::uint64_t raw_of(const Signal& signal) const;
  std::uint32_t answer(std::uint32_t request);

  Rack* rack_;
  Parameters* parameters_;
  /// Emotron's parameter channel in Extended mode.
  std::uint32_t request_ = 0;
  std::uint32_t answer_ = 0;
};

}  // namespace fieldlens::model
