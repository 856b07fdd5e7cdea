#include "fieldlens/model/bus/profinet/network_interface.hpp"

#include "fieldlens/bus/profinet/codec/lldp.hpp"

namespace fieldlens::model::profinet {
namespace {

using Option = pn::DcpOption;

constexpr auto device_options = static_cast<Option>(0x0205);
constexpr std::array<Option, 6> identifying_options{
    device_options,    Option::type_of_station, Option::name_of_station,
    Option::device_id, Option::device_role,     Option::ip_parameters};

namespace dcp_error {
constexpr std::uint8_t none = 0;
constexpr std::uint8_t unknown_option = 1;
constexpr std::uint8_t unknown_suboption = 2;
constexpr std::uint8_t not_set = 3;
constexpr std::uint8_t in_operation = 6;
}  // namespace dcp_error

std::uint8_t unsupported(Option option) {
  const unsigned group = static_cast<unsigned>(option) >> 8;
  return group == 1 || group == 2 || group == 5 ? dcp_error::unknown_suboption
                                                : dcp_error::unknown_option;
}

void write_result(Writer& out, Option option, std::uint8_t error) {
  write_dcp_block(out, Option::response,
                  Writer().be16(static_cast<std::uint16_t>(option)).u8(error).view());
}

/// All zeros take the address away.
bool is_usable(const pn::IpSettings& ip) {
  const std::uint32_t hosts = ~ip.mask;
  const std::uint32_t host = ip.address & hosts;
  const std::uint32_t first_byte = ip.address >> 24;
  return ip.address == 0 || ((hosts & (hosts + 1)) == 0 && host != 0 && host != hosts &&
                             first_byte != 127 && first_byte < 224);
}

}  // namespace

NetworkInterface::NetworkInterface(const Device& device, const Seat& seat)
    : mac_(host_of(device, seat).mac),
      ip_{host_of(seat).ip, 0xFFFF'FF00},
      name_(station_name_of(seat)),
      type_of_station_(device.identity().name.value_or("")),
      product_(product_of(device)) {}

bool NetworkInterface::receive(const Packet& packet, bool is_connected, Port& port) {
  constexpr std::size_t most_options = 16;
  if (const std::optional<Arp> arp = arp_message(packet)) {
    if (!arp->is_reply && ip_.address != 0 && arp->target.ip == ip_.address) {
      send_arp(port, {true, host(), arp->sender});
    }
    return false;
  }
  const bool is_addressed = packet.destination_mac == mac_;
  const std::optional<pn::DcpMessage> request = dcp_message(packet);
  if (!request || request->response || request->options.size() > most_options ||
      (!is_addressed && packet.destination_mac != pn::dcp_identify_address)) {
    return false;
  }
  const auto respond = [&](ByteView blocks, DcpType type = DcpType::response) {
    send_dcp(port, {mac_, packet.source_mac}, request->service, type, request->xid, blocks);
  };
  if (request->service == pn::DcpService::identify) {
    if (matches(*request)) {
      respond(get(identifying_options));
    }
  } else if (is_addressed && request->service == pn::DcpService::get) {
    respond(get(request->options));
  } else if (is_addressed && request->service == pn::DcpService::set) {
    Writer results;
    for (const Option option : request->options) {
      write_result(results, option, set(option, *request, is_connected));
    }
    respond(results.view());
    return true;
  } else if (is_addressed) {
    respond({}, DcpType::unsupported);
  }
  return false;
}

bool NetworkInterface::matches(const pn::DcpMessage& request) const {
  const auto holds = [&](Option option) {
    switch (option) {
      case Option::all:
        return true;
      case Option::name_of_station:
        return request.name == name_;
      case Option::type_of_station:
        return request.type_of_station == type_of_station_;
      case Option::device_id:
        return request.product == product_;
      case Option::device_role:
        return (request.roles.value_or(0) & pn::DcpMessage::device_role) != 0;
      case Option::ip_parameters:
        return request.ip && request.ip->address == ip_.address;
      default:
        return false;
    }
  };
  return !request.options.empty() &&
         std::all_of(request.options.begin(), request.options.end(), holds);
}

std::optional<Bytes> NetworkInterface::value_of(Option option) const {
  Writer out;
  out.be16(option == Option::ip_parameters && ip_.address != 0 ? 1 : 0);
  if (option == device_options) {
    for (const Option each : identifying_options) {
      out.be16(static_cast<std::uint16_t>(each));
    }
    return out.be16(static_cast<std::uint16_t>(Option::mac_address)).take();
  }
  switch (option) {
    case Option::mac_address:
      return out.bytes(mac_).take();
    case Option::ip_parameters:
      return out.be32(ip_.address).be32(ip_.mask).be32(ip_.gateway).take();
    case Option::type_of_station:
      return out.text(type_of_station_).take();
    case Option::name_of_station:
      return out.text(name_).take();
    case Option::device_id:
      return out.be16(product_.vendor).be16(product_.device).take();
    case Option::device_role:
      return out.u8(pn::DcpMessage::device_role).u8(0).take();
    default:
      return std::nullopt;
  }
}

Bytes NetworkInterface::get(std::span<const Option> options) const {
  constexpr std::size_t room = 1400;
  Writer out;
  for (const Option option : options) {
    const std::optional<Bytes> value = value_of(option);
    if (value && out.size() + value->size() < room) {
      write_dcp_block(out, option, *value);
    } else {
      write_result(out, option, unsupported(option));
    }
  }
  return out.take();
}

std::uint8_t NetworkInterface::set(Option option, const pn::DcpMessage& request,
                                   bool is_connected) {
  // The start and end of a transaction, and the request to flash an LED.
  const auto number = static_cast<unsigned>(option);
  if (number >= 0x0501 && number <= 0x0503) {
    return dcp_error::none;
  }
  pn::IpSettings ip = ip_;
  std::string name = name_;
  if (option == Option::name_of_station) {
    name = request.name.value_or("?");
  } else if (option == Option::ip_parameters || option == Option::ip_suite) {
    ip = request.ip.value_or(pn::IpSettings{UINT32_MAX});
  } else if (option == Option::factory_settings || option == Option::reset_to_factory) {
    ip = {};
    name.clear();
  } else {
    return unsupported(option);
  }
  if (!is_usable(ip) || (!name.empty() && !pn::station_name_problem(name).empty())) {
    return dcp_error::not_set;
  }
  if (is_connected && (name != name_ || ip.address != ip_.address)) {
    return dcp_error::in_operation;
  }
  ip_ = ip;
  name_ = name;
  announce_at_ = {};
  return dcp_error::none;
}

Duration NetworkInterface::wake(Duration now, Port& port) {
  if (now >= announce_at_) {
    announce(port);
    announce_at_ = now + std::chrono::seconds(5);
  }
  return announce_at_;
}

void NetworkInterface::announce(Port& port) const {
  constexpr MacAddress nearest_bridge{0x01, 0x80, 0xC2, 0x00, 0x00, 0x0E};
  constexpr std::uint8_t as_mac = 4;
  constexpr std::uint8_t as_name = 7;
  constexpr std::uint16_t lifetime_s = 20;
  constexpr std::uint32_t port_status = 0x000ECF'02;
  constexpr std::uint32_t chassis_mac = 0x000ECF'05;
  Writer out;
  const auto add = [&out](std::size_t type, const Writer& value) {
    out.be16(type << 9 | value.size()).bytes(value.view());
  };
  add(1, name_.empty() ? Writer().u8(as_mac).bytes(mac_) : Writer().u8(as_name).text(name_));
  add(2, Writer().u8(as_name).text("port-001"));
  add(3, Writer().be16(lifetime_s));
  add(127, Writer().be32(port_status).be32(0));
  add(127, Writer().be32(chassis_mac).bytes(mac_));
  add(0, Writer());
  send_ethernet(port, {mac_, nearest_bridge}, pn::lldp_ether_type, out.view());
}

}  // namespace fieldlens::model::profinet
