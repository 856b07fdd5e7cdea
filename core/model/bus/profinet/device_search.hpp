#pragma once

#include "fieldlens/model/bus/profinet/frames.hpp"

namespace fieldlens::model::profinet {

/// How a controller finds a device by its name, gives it its IP address and checks that by ARP. If
/// a step fails, it starts over after a second.
class DeviceSearch {
 public:
  /// `xid` is the first of the transaction numbers that are this search's own.
  DeviceSearch(const Host& own, std::string name, std::uint32_t ip, std::uint32_t xid)
      : own_(own), name_(std::move(name)), device_{.ip = ip}, xid_(xid) {}

  void restart(Duration when);

  /// Returns the device once it is ready to be called.
  std::optional<Host> receive(const Packet& packet, Port& port);
  Duration wake(Duration now, Port& port);

 private:
  enum class Step : std::uint8_t { pause, identify, set_address, resolve };

  void take_answer(const pn::DcpMessage& answer, const Packet& packet, Port& port);
  void set_address(Port& port);
  void resolve(Port& port);

  Host own_;
  std::string name_;
  Host device_;
  std::uint32_t xid_;
  Step step_ = Step::pause;
  unsigned answers_ = 0;
  bool has_address_ = false;
  Duration due_{};
};

}  // namespace fieldlens::model::profinet
