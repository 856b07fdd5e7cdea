#include "bench.hpp"

#include <catch2/catch.hpp>

namespace fieldlens::test {
namespace {

using Image = std::array<std::uint8_t, 128>;

std::unique_ptr<model::Device> made(const model::DeviceSetup& setup) {
  Result<std::unique_ptr<model::Device>> device = model::Device::make(built_in_catalog(), setup);
  if (!device) {
    FAIL(device.error().message);
  }
  return std::move(*device);
}

/// For a device that has no telegram, the parameters that a master would use in its place.
std::vector<std::string> loose_words(const model::Device& device, Direction direction) {
  const bool is_output = direction == Direction::output;
  if (device.profile().id == "cia402") {
    return {is_output ? "0x6040:00" : "0x6041:00", is_output ? "0x6042:00" : "0x6044:00"};
  }
  if (device.profile().id == "abb-drives") {
    return {is_output ? "0.01" : "0.04", is_output ? "0.02" : "0.05"};
  }
  return {"49972", "49971"};
}

}  // namespace

const Catalog& built_in_catalog() {
  static const Catalog catalog;
  return catalog;
}

DeviceBench::DeviceBench(const model::DeviceSetup& setup) : device(made(setup)), program(*device) {}

Layout DeviceBench::layout(Direction direction) const {
  if (const catalog::Telegram* telegram = device->telegram()) {
    const catalog::TelegramSide& side = telegram->sides[static_cast<std::size_t>(direction)];
    const auto fixed = device->type().layout({.direction = direction,
                                              .number = side.number,
                                              .telegram = telegram->name,
                                              .size = side.size,
                                              .slot = telegram->slot});
    REQUIRE(fixed);
    return *fixed;
  }
  Layout layout;
  std::uint32_t offset = 0;
  for (const std::string& address : loose_words(*device, direction)) {
    const auto definition = device->type().parameter(device->key_of(address).value());
    for (Signal& signal : definition.value().signals_at(direction, offset, 16, ByteOrder::little)) {
      layout.signals.push_back(std::move(signal));
    }
    offset += 16;
  }
  return layout;
}

void DeviceBench::run_for(double seconds) {
  const Layout outputs = layout(Direction::output);
  const Layout inputs = layout(Direction::input);
  for (long cycle = 0; cycle < std::lround(seconds * 100); ++cycle) {
    Image image{};
    program.fill_outputs(now, outputs, image);
    device->take_outputs(outputs, image);
    now += std::chrono::milliseconds(10);
    device->advance_to(now);
    device->fill_inputs(inputs, image);
    program.take_inputs(inputs, image);
  }
}

void DeviceBench::start(double speed) {
  program.set_goal(0, model::Program::Goal::run);
  program.set_speed(0, speed);
  run_for(1.2);
}

std::uint64_t DeviceBench::read(std::string_view address, std::uint8_t axis) const {
  const auto result = device->read(device->key_of(address, axis).value());
  INFO(address);
  REQUIRE(std::holds_alternative<model::Value>(result));
  return std::get<model::Value>(result).raw;
}

std::optional<model::Refusal> DeviceBench::write(std::string_view address, std::uint64_t raw,
                                                 std::uint8_t axis) {
  return device->write(device->key_of(address, axis).value(), {.raw = raw});
}

std::optional<model::Refusal> DeviceBench::refusal_of(const ParameterKey& key) const {
  const auto result = device->read(key);
  const auto* refusal = std::get_if<model::Refusal>(&result);
  return refusal != nullptr ? std::optional(*refusal) : std::nullopt;
}

std::uint64_t DeviceBench::input(std::string_view name) const {
  const Layout inputs = layout(Direction::input);
  Image image{};
  device->fill_inputs(inputs, image);
  for (const Signal& signal : inputs.signals) {
    if (signal.quantity.name == name) {
      return signal.raw(image).value();
    }
  }
  FAIL("no input " << name);
  return 0;
}

}  // namespace fieldlens::test
