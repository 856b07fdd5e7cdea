#include "fieldlens/bus/profinet/codec/lldp.hpp"

namespace fieldlens::profinet {
namespace {

enum class TlvType : std::uint8_t {
  end = 0,
  chassis = 1,
  port = 2,
  time_to_live = 3,
  port_description = 4,
  system_name = 5,
  system_description = 6,
  management_address = 8,
  organisation = 127,
};

constexpr auto tlv_types = std::to_array<NamedValue>({
    {0, "End"},
    {1, "Chassis"},
    {2, "Port"},
    {3, "Time to live"},
    {4, "Port description"},
    {5, "System name"},
    {6, "System description"},
    {7, "Capabilities"},
    {8, "Management address"},
    {127, "Organisation's own"},
});
constexpr auto profinet_tlvs = std::to_array<NamedValue>({
    {1, "Measured delays"},
    {2, "Port status"},
    {3, "Alias"},
    {4, "MRP port status"},
    {5, "Chassis MAC address"},
    {6, "PTCP status"},
});

namespace lldp_field {
constexpr Field lldp{"lldp", "Link Layer Discovery Protocol", Format::group};
constexpr Field tlv{"lldp.tlv", "Item", Format::group};
constexpr Field header{"lldp.tlv.header", "Type and length", Format::hex};
constexpr Field type = bits_field("lldp.tlv.type", "Type", 0xFE00, tlv_types);
constexpr Field length = bits_field("lldp.tlv.len", "Length", 0x01FF);
constexpr Field chassis_subtype{"lldp.chassis.subtype", "Chassis ID type"};
constexpr Field chassis{"lldp.chassis.id", "Chassis ID", Format::text};
constexpr Field port_subtype{"lldp.port.subtype", "Port ID type"};
constexpr Field port{"lldp.port.id", "Port ID", Format::text};
constexpr Field time_to_live{"lldp.time_to_live", "Seconds"};
constexpr Field port_description{"lldp.port.desc", "Port description", Format::text};
constexpr Field system_name{"lldp.tlv.system.name", "System name", Format::text};
constexpr Field system_description{"lldp.tlv.system.desc", "System description", Format::text};
constexpr Field ip{"lldp.mgn.addr.ip4", "IP address", Format::ipv4};
constexpr Field organisation{"lldp.orgtlv.oui", "Organisation", Format::hex};
constexpr Field subtype{"lldp.profinet.subtype", "Subtype", Format::hex, profinet_tlvs};
constexpr Field station_mac{"lldp.profinet.cm_mac_add", "Station's MAC address", Format::mac};
constexpr Field data{"lldp.tlv.data", "Data", Format::bytes};
}  // namespace lldp_field

/// Empty for the other kinds of ID, such as a MAC address.
std::string read_assigned_name(Reader& in, const Field& subtype, const Field& name) {
  constexpr std::uint8_t locally_assigned = 7;
  return in.u8(subtype) == locally_assigned ? read_text(in, in.remaining(), name) : "";
}

void read_organisation_tlv(Reader& in, LldpMessage& message) {
  constexpr std::uint32_t profibus_international = 0x000ECF;
  constexpr std::uint8_t chassis_mac = 5;
  if (in.number(3, ByteOrder::big, lldp_field::organisation) == profibus_international) {
    message.from_profinet = true;
    if (in.u8(lldp_field::subtype) == chassis_mac) {
      message.station_mac = read_mac(in, lldp_field::station_mac);
    }
  }
}

void read_tlv_value(Reader& in, TlvType type, LldpMessage& message) {
  constexpr std::uint16_t five_bytes_of_ipv4 = 0x0501;
  switch (type) {
    case TlvType::chassis:
      message.station_name =
          read_assigned_name(in, lldp_field::chassis_subtype, lldp_field::chassis);
      break;
    case TlvType::port:
      message.port_name = read_assigned_name(in, lldp_field::port_subtype, lldp_field::port);
      break;
    case TlvType::time_to_live:
      in.be16(lldp_field::time_to_live);
      break;
    case TlvType::port_description:
      in.remainder(lldp_field::port_description);
      break;
    case TlvType::system_name:
      in.remainder(lldp_field::system_name);
      break;
    case TlvType::system_description:
      in.remainder(lldp_field::system_description);
      break;
    case TlvType::management_address:
      if (in.be16() == five_bytes_of_ipv4) {
        message.ip = in.be32(lldp_field::ip);
      }
      break;
    case TlvType::organisation:
      read_organisation_tlv(in, message);
      break;
    case TlvType::end:
      break;
  }
  in.remainder(lldp_field::data);
}

}  // namespace

LldpMessage read_lldp(Reader& in) {
  const auto group = in.group(lldp_field::lldp);
  LldpMessage message;
  for (auto type = TlvType::chassis; type != TlvType::end && !in.empty();) {
    const auto item = in.group(lldp_field::tlv);
    const std::uint16_t header = in.be16(lldp_field::header);
    type = static_cast<TlvType>(in.bits(lldp_field::type, header));
    item.describe("{}", name_of(tlv_types, static_cast<std::uint8_t>(type)));
    Reader value = in.take(in.bits(lldp_field::length, header), lldp_field::length);
    read_tlv_value(value, type, message);
  }
  // Since version 2.3 the port ID is "port-001.station", and the chassis ID describes the product.
  if (const std::size_t dot = message.port_name.find('.'); dot != std::string::npos) {
    message.station_name = message.port_name.substr(dot + 1);
    message.port_name.resize(dot);
  } else if (!station_name_problem(message.station_name).empty()) {
    message.station_name.clear();
  }
  return message;
}

FieldList lldp_fields() {
  using namespace lldp_field;
  static constexpr std::array all{&lldp,
                                  &tlv,
                                  &header,
                                  &type,
                                  &length,
                                  &chassis_subtype,
                                  &chassis,
                                  &port_subtype,
                                  &port,
                                  &time_to_live,
                                  &port_description,
                                  &system_name,
                                  &system_description,
                                  &ip,
                                  &organisation,
                                  &subtype,
                                  &station_mac,
                                  &data};
  return all;
}

}  // namespace fieldlens::profinet
