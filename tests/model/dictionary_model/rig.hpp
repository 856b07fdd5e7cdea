#pragma once

#include <random>
#include <utility>

#include "fieldlens/wire/text.hpp"
#include "support/files.hpp"
#include "support/simulation.hpp"

namespace fieldlens::test {

inline std::unique_ptr<model::Device> make_device(const model::DeviceSetup& setup) {
  static const Catalog catalog;
  return std::move(*model::Device::make(catalog, setup));
}

/// One adapter at node 1, with the test in the place of its master.
class AdapterRig : public model::Port {
 public:
  struct Sent {
    Packet packet;
    Bytes payload;
  };

  explicit AdapterRig(const model::DeviceSetup& setup)
      : device(make_device(setup)),
        adapter_((*model::find_bus_model(setup.bus))
                     ->make_adapter(*device, model::Seat::of_node(1), {})) {}

  /// Each returns what the adapter sent meanwhile.
  std::vector<Sent> deliver(Packet packet, ByteView payload) {
    packet.at.time = now_;
    packet.payload = payload;
    adapter_->receive(packet, *this);
    return wait(0);
  }
  std::vector<Sent> wait(int milliseconds) {
    const Duration end = now_ + std::chrono::milliseconds(milliseconds);
    for (; now_ <= end; now_ = std::max(now_ + std::chrono::microseconds(10), due_)) {
      due_ = adapter_->wake(now_, *this);
    }
    now_ = end;
    return std::exchange(sent_, {});
  }

  void send(const Packet& packet, Duration /*delay*/) override {
    sent_.push_back({packet, {packet.payload.begin(), packet.payload.end()}});
  }

  std::unique_ptr<model::Device> device;

 private:
  std::unique_ptr<model::Station> adapter_;
  Duration now_{};
  Duration due_{};
  std::vector<Sent> sent_;
};

/// Overwrites a few bytes, and sometimes cuts the message short.
inline Bytes mangled(Bytes message, std::minstd_rand& random) {
  for (auto changes = random() % 3; changes > 0 && !message.empty(); --changes) {
    message[random() % std::min<std::size_t>(message.size(), 28)] =
        static_cast<std::uint8_t>(random() >> 8);
  }
  if (random() % 8 == 0) {
    message.resize(random() % (message.size() + 1));
  }
  return message;
}

/// How many drives run in a line of these devices, which must show no warning.
inline std::size_t drives_that_run(std::string_view bus, std::vector<model::ScenarioDevice> devices,
                                   Strings assignments = {}) {
  model::Scenario scenario{
      .bus = std::string(bus), .length = std::chrono::seconds(1), .devices = std::move(devices)};
  scenario.steps = {{.action = model::Action::speed, .value = 10},
                    {.action = model::Action::start}};
  const Analysis analysis(simulated(scenario), {.devices = std::move(assignments)});
  const std::vector<DeviceReport>& found = analysis.report().devices;
  const auto running = std::count_if(found.begin(), found.end(), [](const DeviceReport& device) {
    return device.drive && !device.drive->states.empty() &&
           device.drive->states.back().state == DriveState::operation_enabled;
  });
  return analysis.report().has(Severity::warning) ? 0 : static_cast<std::size_t>(running);
}

}  // namespace fieldlens::test
