#pragma once

#include "fieldlens/bus/profibus/tracker/cyclic.hpp"
#include "fieldlens/bus/profibus/tracker/health.hpp"
#include "fieldlens/bus/profibus/tracker/presence.hpp"
#include "fieldlens/bus/profibus/tracker/records.hpp"
#include "fieldlens/bus/profibus/tracker/start_up.hpp"

namespace fieldlens::profibus {

/// All that is known of one slave. It hands each telegram to the part that follows that service,
/// and keeps the slave's state.
class Slave {
 public:
  Slave(DeviceId device, Address address) : device_(device), address_(address) {}

  Exchange exchange(Moment at, Address master, const TrackerContext& context, EventSink& events);

  /// `in_a_row`: the bus's last request was this slave's too.
  void request(Telegram& telegram, Service service, bool in_a_row, const Exchange& exchange);
  /// `service` is that of the request, where that was seen.
  void answer(Telegram& telegram, Service service, const Exchange& exchange);
  void control(const GlobalControl& command, Address master);
  void finish(const Neighbourhood& bus, const Exchange& exchange);

  DeviceId device() const { return device_; }
  Address address() const { return address_; }
  Presence& presence() { return presence_; }
  const Presence& presence() const { return presence_; }

 private:
  /// Outputs in Clear that were all zero or empty, and so are no commands that a check could see.
  struct IdleOutputs {
    Moment first;
    Moment last;
    std::uint64_t cycles = 0;
    bool commanded = false;
  };

  /// Lists the slave. That waits for a sign that it exists or should, as tools ask every address.
  void introduce(const Exchange& exchange);
  void enter(LinkState state, std::string_view label, const Exchange& exchange);
  void enter_data_exchange(const Exchange& exchange);
  void send_outputs(Reader& in, const Exchange& exchange);
  void return_inputs(Reader& in, const Exchange& exchange);
  void name_modules(Reader& in, const Configuration& configuration, const Exchange& exchange) const;
  void send_parameters(Reader& in, const Exchange& exchange);
  void return_diagnosis(Reader& in, const Exchange& exchange);
  void decline(Service service, const Exchange& exchange);
  void change_address(const Exchange& exchange);
  void follow_drive(const Exchange& exchange);
  Records& records(Service service) {
    return records_[service == Service::acyclic_class_2 ? 1 : 0];
  }

  DeviceId device_;
  Address address_;
  Recognition recognition_;
  profidrive::DriveUnit drive_;

  Presence presence_;
  StartUp start_up_;
  Health health_;
  Cyclic cyclic_;
  std::array<Records, 2> records_{Records(0), Records(1)};

  std::optional<LinkState> state_;
  std::string_view state_label_;
  /// The master that sends its outputs.
  std::optional<Address> master_;
  bool cleared_ = false;
  /// The master sends no outputs at all, which is how fail-safe slaves are told of Clear.
  bool starved_ = false;
  bool declines_outputs_ = false;
  IdleOutputs idle_;
  std::optional<std::pair<AddressChange, Moment>> address_change_;
};

}  // namespace fieldlens::profibus
