#pragma once

#include "fieldlens/model/bus/profinet/frames.hpp"

namespace fieldlens::model::profinet {

/// A device's name and addresses, with DCP, ARP and LLDP, which tell and set them.
class NetworkInterface {
 public:
  NetworkInterface(const Device& device, const Seat& seat);

  Host host() const { return {mac_, ip_.address}; }
  const std::string& name() const { return name_; }
  const pn::IpSettings& ip() const { return ip_; }

  /// Returns whether the packet was a DCP Set. A connected device keeps its name and address.
  bool receive(const Packet& packet, bool is_connected, Port& port);
  Duration wake(Duration now, Port& port);

 private:
  std::optional<Bytes> value_of(pn::DcpOption option) const;
  bool matches(const pn::DcpMessage& request) const;
  Bytes get(std::span<const pn::DcpOption> options) const;
  std::uint8_t set(pn::DcpOption option, const pn::DcpMessage& request, bool is_connected);
  void announce(Port& port) const;

  MacAddress mac_;
  pn::IpSettings ip_;
  std::string name_;
  std::string type_of_station_;
  pn::ProductId product_;
  Duration announce_at_{};
};

}  // namespace fieldlens::model::profinet
