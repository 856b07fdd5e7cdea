#pragma once

#include <optional>
#include <vector>

#include "fieldlens/bus/profinet/codec/addresses.hpp"
#include "fieldlens/device/device.hpp"

// The Discovery and Configuration Protocol, which finds devices and gives them name and address.

namespace fieldlens::profinet {

constexpr MacAddress dcp_identify_address{0x01, 0x0E, 0xCF, 0x00, 0x00, 0x00};

enum class DcpService : std::uint8_t { get = 3, set = 4, identify = 5, hello = 6 };

/// Option and suboption of a block.
enum class DcpOption : std::uint16_t {
  mac_address = 0x0101,
  ip_parameters = 0x0102,
  ip_suite = 0x0103,
  type_of_station = 0x0201,
  name_of_station = 0x0202,
  device_id = 0x0203,
  device_role = 0x0204,
  alias_name = 0x0206,
  response = 0x0504,
  factory_settings = 0x0505,
  reset_to_factory = 0x0506,
  all = 0xFFFF,
};

struct IpSettings {
  std::uint32_t address = 0;
  std::uint32_t mask = 0;
  std::uint32_t gateway = 0;
  /// The device saw another station use the address.
  bool conflict = false;
};

/// How setting one option went.
struct DcpResult {
  DcpOption option{};
  std::uint8_t error = 0;
};

/// In an Identify request the values are what to look for, in a Set request what to take.
struct DcpMessage {
  DcpService service{};
  bool response = false;
  /// The device does not know the service.
  bool unsupported = false;
  std::uint32_t xid = 0;

  /// An empty name is a device without one.
  std::optional<std::string> name;
  /// "port-001.switch-1": the device behind that port.
  std::optional<std::string> alias;
  std::optional<std::string> type_of_station;
  std::optional<IpSettings> ip;
  std::optional<ProductId> product;
  std::optional<std::uint8_t> roles;
  std::vector<DcpResult> results;
  /// Of all its blocks, in order.
  std::vector<DcpOption> options;

  static constexpr std::uint8_t device_role = 0x01;
  static constexpr std::uint8_t controller_role = 0x02;
};

/// Reads what follows the frame ID. What was readable is kept.
DcpMessage read_dcp(Reader& in);

/// "station name".
std::string_view to_string(DcpOption option);
Code dcp_error(std::uint8_t error);

FieldList dcp_fields();

}  // namespace fieldlens::profinet
