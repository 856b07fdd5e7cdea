#include "fieldlens/bus/profinet/codec/dcp.hpp"

namespace fieldlens::profinet {
namespace {

constexpr auto dcp_services =
    std::to_array<NamedValue>({{3, "Get"}, {4, "Set"}, {5, "Identify"}, {6, "Hello"}});
constexpr auto dcp_service_types =
    std::to_array<NamedValue>({{0, "Request"}, {1, "Response"}, {5, "Not supported"}});
constexpr auto dcp_options = std::to_array<NamedValue>({
    {0x0101, "MAC address"},
    {0x0102, "IP address"},
    {0x0103, "IP address and DNS"},
    {0x0201, "type of station"},
    {0x0202, "station name"},
    {0x0203, "vendor and device ID"},
    {0x0204, "role"},
    {0x0205, "supported options"},
    {0x0206, "alias name"},
    {0x0207, "device instance"},
    {0x0208, "OEM device ID"},
    {0x020A, "RSI properties"},
    {0x033D, "DHCP client identifier"},
    {0x0501, "start of transaction"},
    {0x0502, "end of transaction"},
    {0x0503, "flash the LED"},
    {0x0504, "result"},
    {0x0505, "factory settings"},
    {0x0506, "reset to factory settings"},
    {0x0601, "device initiative"},
    {0xFFFF, "all devices"},
});
constexpr auto dcp_errors = std::to_array<NamedValue>({
    {0, "done"},
    {1, "option not supported"},
    {2, "suboption not supported"},
    {3, "value not accepted"},
    {4, "out of resources"},
    {5, "not possible for a reason within the device"},
    {6, "not possible while a connection runs"},
});
constexpr auto dcp_roles = std::to_array<NamedValue>(
    {{1, "Device"}, {2, "Controller"}, {3, "Device and controller"}, {8, "Supervisor"}});

namespace dcp_field {
constexpr Field dcp{"pn_dcp", "Discovery and configuration", Format::group};
constexpr Field service{"pn_dcp.service_id", "Service", Format::decimal, dcp_services};
constexpr Field type{"pn_dcp.service_type", "Type", Format::decimal, dcp_service_types};
constexpr Field xid{"pn_dcp.xid", "Transaction", Format::hex};
constexpr Field delay{"pn_dcp.response_delay", "Response delay"};
constexpr Field length{"pn_dcp.data_length", "Data length"};
constexpr Field block{"pn_dcp.block", "Block", Format::group};
constexpr Field option{"pn_dcp.option", "Option"};
constexpr Field suboption{"pn_dcp.suboption", "Suboption"};
constexpr Field block_length{"pn_dcp.block_length", "Block length"};
constexpr Field info{"pn_dcp.block_info", "Block info"};
constexpr Field qualifier{"pn_dcp.block_qualifier", "Qualifier (1: keep permanently)"};
constexpr Field error{"pn_dcp.block_error", "Result", Format::decimal, dcp_errors};
constexpr Field mac{"pn_dcp.suboption_ip_mac_address", "MAC address", Format::mac};
constexpr Field ip{"pn_dcp.suboption_ip_ip", "IP address", Format::ipv4};
constexpr Field mask{"pn_dcp.suboption_ip_subnetmask", "Subnet mask", Format::ipv4};
constexpr Field gateway{"pn_dcp.suboption_ip_standard_gateway", "Gateway", Format::ipv4};
constexpr Field kind{"pn_dcp.suboption_device_devicevendorvalue", "Type of station", Format::text};
constexpr Field name{"pn_dcp.suboption_device_nameofstation", "Station name", Format::text};
constexpr Field alias{"pn_dcp.suboption_device_aliasname", "Alias name", Format::text};
constexpr Field vendor{"pn_dcp.suboption_vendor_id", "Vendor ID", Format::hex};
constexpr Field device{"pn_dcp.suboption_device_id", "Device ID", Format::hex};
constexpr Field role{"pn_dcp.suboption_device_role", "Role", Format::hex, dcp_roles};
constexpr Field data{"pn_dcp.data", "Data", Format::bytes};
}  // namespace dcp_field

DcpOption read_option(Reader& in) {
  const std::uint8_t option = in.u8(dcp_field::option);
  return static_cast<DcpOption>(option << 8 | in.u8(dcp_field::suboption));
}

/// The word before a block's value, which only some services have.
std::uint16_t read_block_prefix(Reader& in, const DcpMessage& message, DcpOption option) {
  if (option == DcpOption::response || in.empty()) {
    return 0;
  }
  if (message.response || message.service == DcpService::hello) {
    return in.be16(dcp_field::info);
  }
  return message.service == DcpService::set ? in.be16(dcp_field::qualifier) : std::uint16_t{0};
}

void read_block_value(Reader& in, DcpOption option, DcpMessage& message) {
  constexpr std::uint16_t address_conflict = 0x80;
  const std::uint16_t prefix = read_block_prefix(in, message, option);
  const auto keep = [&in](auto& member, auto value) {
    if (in.ok()) {
      member = std::move(value);
    }
  };
  switch (option) {
    case DcpOption::mac_address:
      read_mac(in, dcp_field::mac);
      break;
    case DcpOption::ip_parameters:
    case DcpOption::ip_suite:
      keep(message.ip,
           IpSettings{in.be32(dcp_field::ip), in.be32(dcp_field::mask), in.be32(dcp_field::gateway),
                      message.response && (prefix & address_conflict) != 0});
      break;
    case DcpOption::type_of_station:
      keep(message.type_of_station, read_text(in, in.remaining(), dcp_field::kind));
      break;
    case DcpOption::name_of_station:
      keep(message.name, read_text(in, in.remaining(), dcp_field::name));
      break;
    case DcpOption::alias_name:
      keep(message.alias, read_text(in, in.remaining(), dcp_field::alias));
      break;
    case DcpOption::device_id:
      keep(message.product, ProductId{in.be16(dcp_field::vendor), in.be16(dcp_field::device)});
      break;
    case DcpOption::device_role:
      keep(message.roles, in.u8(dcp_field::role));
      in.skip(in.remaining());
      break;
    case DcpOption::response:
      message.results.push_back({read_option(in), in.u8(dcp_field::error)});
      break;
    default:
      break;
  }
  in.remainder(dcp_field::data);
}

void read_dcp_block(Reader& in, DcpMessage& message) {
  const auto group = in.group(dcp_field::block);
  const DcpOption option = read_option(in);
  group.describe("{}", to_string(option));
  message.options.push_back(option);
  if (message.service == DcpService::get && !message.response) {
    in.summarise("{}", to_string(option));
    return;
  }
  const std::size_t length = in.be16(dcp_field::block_length);
  Reader value = in.take(length, dcp_field::block_length);
  read_block_value(value, option, message);
  in.skip(std::min(length % 2, in.remaining()));
  const bool is_command = static_cast<unsigned>(option) >> 8 == 5 && option != DcpOption::response;
  if (is_command || option == DcpOption::all) {
    in.summarise("{}", to_string(option));
  }
}

void summarise_dcp_values(Reader& in, const DcpMessage& message) {
  if (message.name) {
    in.summarise("{}", message.name->empty() ? "no name" : '"' + *message.name + '"');
  }
  if (message.alias) {
    in.summarise("alias \"{}\"", *message.alias);
  }
  if (message.ip) {
    in.summarise("{}{}", ip_text(message.ip->address), message.ip->conflict ? " in conflict" : "");
  }
  if (message.type_of_station) {
    in.summarise("{}", *message.type_of_station);
  }
  for (const DcpResult& result : message.results) {
    in.summarise("{}: {}", to_string(result.option), dcp_error(result.error).text);
  }
}

}  // namespace

DcpMessage read_dcp(Reader& in) {
  const auto group = in.group(dcp_field::dcp);
  const std::uint8_t service = in.u8(dcp_field::service);
  const std::uint8_t type = in.u8(dcp_field::type);
  DcpMessage message{.service = static_cast<DcpService>(service),
                     .response = (type & 0x01) != 0,
                     .unsupported = (type & 0x04) != 0,
                     .xid = in.be32(dcp_field::xid)};
  in.be16(dcp_field::delay);
  in.summarise("DCP {} {}{}", name_of(dcp_services, service, "unknown"),
               message.response ? "response" : "request",
               message.unsupported ? ": not supported" : "");
  Reader blocks = in.take(in.be16(dcp_field::length), dcp_field::length);
  while (!blocks.empty()) {
    read_dcp_block(blocks, message);
  }
  if (in.recording()) {
    summarise_dcp_values(in, message);
  }
  return message;
}

std::string_view to_string(DcpOption option) {
  return name_of(dcp_options, static_cast<std::uint16_t>(option), "other option");
}

Code dcp_error(std::uint8_t error) {
  return {error, fmt::format("DCP error {}", error),
          std::string(name_of(dcp_errors, error, "unknown reason"))};
}

FieldList dcp_fields() {
  using namespace dcp_field;
  static constexpr std::array all{&dcp,   &service, &type,      &xid,          &delay,   &length,
                                  &block, &option,  &suboption, &block_length, &info,    &qualifier,
                                  &error, &mac,     &ip,        &mask,         &gateway, &kind,
                                  &name,  &alias,   &vendor,    &device,       &role,    &data};
  return all;
}

}  // namespace fieldlens::profinet
