#pragma once

#include <map>

#include "fieldlens/model/simulation/line.hpp"
#include "live/emulate/transport.hpp"

namespace fieldlens::live {

/// Runs a model's adapter on a real transport, by the real clock.
class Emulator final : private model::Port {
 public:
  /// `member` must outlive the emulator.
  Emulator(const model::BusModel& bus, model::Member& member, std::unique_ptr<Transport> transport);

  /// Waits a moment for a packet, or for input at `also`, and does what is due.
  Result<> step(os::Handle also);

  /// Does what a line says: "trip 0x2310", "load 150", "unplug 2".
  Result<> obey(std::string_view line);
  static std::string_view commands();

  /// The drive's state and the device's lamps, in words.
  std::string condition() const;
  /// Why a packet could not be sent; once for each run of failures.
  std::optional<Error> take_trouble() { return std::exchange(trouble_, std::nullopt); }

 private:
  struct Queued {
    Packet packet;
    Bytes payload;
  };

  void send(const Packet& packet, Duration delay) override;
  void read_clock(Duration slept = {});
  void deliver(Packet packet);
  void send_what_is_due();
  bool is_connected() const { return adapter_ && now_ >= unplugged_until_; }

  const model::BusModel& bus_;
  model::Member& member_;
  std::unique_ptr<Transport> transport_;
  /// Null while the power is off.
  std::unique_ptr<model::Station> adapter_;

  Duration last_reading_;
  /// The device's time.
  Duration now_{};
  Duration next_wake_{};
  Duration unplugged_until_{};
  Duration off_until_{};
  /// By when they are due.
  std::multimap<Duration, Queued> queue_;
  bool sending_fails_ = false;
  std::optional<Error> trouble_;
};

}  // namespace fieldlens::live
