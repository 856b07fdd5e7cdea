#pragma once

#include <optional>

#include "fieldlens/bus/profinet/codec/addresses.hpp"

namespace fieldlens::profinet {

constexpr std::uint16_t lldp_ether_type = 0x88CC;

/// What a port tells its neighbour about itself.
struct LldpMessage {
  /// Empty if the station has none.
  std::string station_name;
  std::string port_name;
  /// The station's own address. The frame comes from that of the port.
  std::optional<MacAddress> station_mac;
  std::optional<std::uint32_t> ip;
  /// Office switches send LLDP too, but without PROFINET's additions.
  bool from_profinet = false;
};

LldpMessage read_lldp(Reader& in);

FieldList lldp_fields();

}  // namespace fieldlens::profinet
