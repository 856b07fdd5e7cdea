#pragma once

#include <stdexcept>

#include "fieldlens/model/simulation/simulation.hpp"
#include "fieldlens/wire/text.hpp"
#include "support/files.hpp"

namespace fieldlens::test {

/// One adapter model at node 6, with a test in the master's place.
class AdapterBench : public model::Port {
 public:
  struct Sent {
    /// Its payload is in `payload`.
    Packet packet;
    Bytes payload;
  };

  explicit AdapterBench(const model::DeviceSetup& setup) {
    static const Catalog catalog;
    Result<std::unique_ptr<model::Device>> made = model::Device::make(catalog, setup);
    if (!made) {
      throw std::runtime_error(made.error().message);
    }
    device = std::move(*made);
    adapter_ = (*model::find_bus_model(setup.bus))->make_adapter(*device, seat, {});
  }

  /// Hands the adapter a packet, and returns what it sends.
  std::vector<Sent> deliver(Packet packet, ByteView payload) {
    packet.at.time = now;
    packet.payload = payload;
    adapter_->receive(packet, *this);
    return wait({});
  }

  /// Returns what the adapter sends meanwhile.
  std::vector<Sent> wait(Duration time) {
    const Duration end = now + time;
    for (Duration next = adapter_->wake(now, *this); now < end; next = adapter_->wake(now, *this)) {
      now = std::min(next, end);
    }
    return std::exchange(sent_, {});
  }

  /// The addresses of a packet from 192.0.2.10.
  Packet envelope(Carrier carrier, std::uint16_t from_port, std::uint16_t to_port) const {
    return {.carrier = carrier,
            .source = {model::Seat::of_node(10).ip, from_port},
            .destination = {seat.ip, to_port}};
  }

  /// Every payload in hex, as "01 02 | 03".
  static std::string text_of(const std::vector<Sent>& all) {
    std::string text;
    for (const Sent& sent : all) {
      text += (text.empty() ? "" : " | ") + hex(sent.payload, " ");
    }
    return text;
  }

  void send(const Packet& packet, Duration /*delay*/) override {
    sent_.push_back({packet, {packet.payload.begin(), packet.payload.end()}});
    sent_.back().packet.payload = {};
  }

  const model::Seat seat = model::Seat::of_node(6);
  std::unique_ptr<model::Device> device;
  Duration now{};

 private:
  std::unique_ptr<model::Station> adapter_;
  std::vector<Sent> sent_;
};

}  // namespace fieldlens::test
