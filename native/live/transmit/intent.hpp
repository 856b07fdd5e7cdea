#pragma once

#include <set>

#include "fieldlens/net/packet.hpp"
#include "fieldlens/session/report.hpp"

namespace fieldlens::live {

enum class Intent : std::uint8_t {
  /// A device sent it, not the master.
  answer,
  /// The master asks, and changes nothing.
  read,
  /// It may command a drive or write a parameter, or is not understood.
  command,
};

/// Of a whole Modbus request, in any framing.
Intent intent_of_modbus_request(ByteView message);

/// Tells who sent a frame and what it may do. Only what is known to be harmless counts as a read.
class IntentJudge {
 public:
  /// `modbus_ports` are those beside 502 that servers listen on.
  IntentJudge(const Report& report, const std::vector<std::uint16_t>& modbus_ports);

  /// Takes the frames of all buses in their order.
  Intent judge(std::string_view bus, const Packet& packet);

 private:
  Intent modbus_over_ip(const Packet& packet);
  Intent modbus_on_line(ByteView message);
  bool is_from_device(const Packet& packet) const;

  /// The devices' MAC and IP addresses, as text.
  std::set<std::string> device_addresses_;
  std::set<std::uint16_t> modbus_ports_;
  std::vector<Endpoint> modbus_servers_;
  /// The unit and function of the request on a serial line that has no answer yet.
  std::optional<std::pair<std::uint8_t, std::uint8_t>> open_request_;
};

}  // namespace fieldlens::live
