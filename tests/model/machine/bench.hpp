#pragma once

#include "fieldlens/model/station/program.hpp"

namespace fieldlens::test {

/// A device wired straight to its program, with no bus between them.
class DeviceBench {
 public:
  explicit DeviceBench(const model::DeviceSetup& setup);

  /// Exchanges process data every 10 ms.
  void run_for(double seconds);
  void start(double speed);

  /// The raw value. Fails the test if the read is refused.
  std::uint64_t read(std::string_view address, std::uint8_t axis = 0) const;
  std::optional<model::Refusal> write(std::string_view address, std::uint64_t raw,
                                      std::uint8_t axis = 0);
  std::optional<model::Refusal> refusal_of(const ParameterKey& key) const;
  /// The raw value of an input signal.
  std::uint64_t input(std::string_view name) const;

  std::unique_ptr<model::Device> device;
  model::Program program;
  Duration now{};

 private:
  Layout layout(Direction direction) const;
};

const Catalog& built_in_catalog();

}  // namespace fieldlens::test
