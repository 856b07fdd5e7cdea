#include "fieldlens/bus/cip/attributes.hpp"

#include <bit>

#include "fieldlens/bus/cip/names.hpp"
#include "fieldlens/wire/text.hpp"

namespace fieldlens::cip {
namespace {

constexpr auto natural = Attribute::Type::unsigned_integer;
constexpr auto integer = Attribute::Type::signed_integer;
constexpr auto short_string = Attribute::Type::short_string;
constexpr auto structure = Attribute::Type::bytes;

// Speeds are in rpm, and times in ms, while the drive's scale attributes keep their default of 0.
constexpr auto standard_attributes = std::to_array<Attribute>({
    {object::identity, 1, "Vendor ID", 2},
    {object::identity, 2, "Device type", 2},
    {object::identity, 3, "Product code", 2},
    {object::identity, 4, "Revision", 2, structure},
    {object::identity, 5, "Device status", 2},
    {object::identity, 6, "Serial number", 4},
    {object::identity, 7, "Product name", 0, short_string},
    {object::identity, 8, "Device state", 1},
    {object::identity, 9, "Configuration consistency value", 2},
    {object::identity, 10, "Heartbeat interval", 1, natural, "s"},
    {object::devicenet, 1, "MAC ID", 1},
    {object::devicenet, 2, "Baud rate", 1},
    {object::devicenet, 3, "Bus-off interrupt", 1},
    {object::devicenet, 4, "Bus-off counter", 1},
    {object::devicenet, 5, "Allocation information", 2, structure},
    {object::assembly, 3, "Assembly data", 0, structure},
    {object::assembly, 4, "Assembly size", 2},
    {object::connection, 1, "Connection state", 1},
    {object::connection, 2, "Connection type", 1},
    {object::connection, 3, "Transport class and trigger", 1},
    {object::connection, 7, "Produced connection size", 2},
    {object::connection, 8, "Consumed connection size", 2},
    {object::connection, 9, "Expected packet rate", 2, natural, "ms"},
    {object::connection, 12, "Watchdog timeout action", 1},
    {object::connection, 13, "Produced connection path length", 2},
    {object::connection, 14, "Produced connection path", 0, structure},
    {object::connection, 15, "Consumed connection path length", 2},
    {object::connection, 16, "Consumed connection path", 0, structure},
    {object::connection, 17, "Production inhibit time", 2, natural, "ms"},
    {object::parameter, 1, "Parameter value"},
    {object::parameter, 2, "Link path size", 1},
    {object::parameter, 3, "Link path", 0, structure},
    {object::parameter, 4, "Parameter descriptor", 2},
    {object::parameter, 5, "Parameter data type", 1},
    {object::parameter, 6, "Parameter data size", 1},
    {object::parameter, 7, "Parameter name", 0, short_string},
    {object::parameter, 8, "Parameter unit", 0, short_string},
    {object::parameter, 9, "Parameter help", 0, short_string},
    {object::parameter, 10, "Parameter minimum"},
    {object::parameter, 11, "Parameter maximum"},
    {object::parameter, 12, "Parameter default"},
    {object::motor_data, 3, "Motor type", 1},
    {object::motor_data, 6, "Rated current", 2},
    {object::motor_data, 7, "Rated voltage", 2, natural, "V"},
    {object::motor_data, 8, "Rated power", 4, natural, "W"},
    {object::motor_data, 9, "Rated frequency", 2, natural, "Hz"},
    {object::motor_data, 12, "Pole count", 2},
    {object::motor_data, 15, "Base speed", 2, natural, "rpm"},
    {object::control_supervisor, 3, "Run forward", 1},
    {object::control_supervisor, 4, "Run reverse", 1},
    {object::control_supervisor, 5, "Network control", 1},
    {object::control_supervisor, 6, "Drive state", 1},
    {object::control_supervisor, 7, "Running forward", 1},
    {object::control_supervisor, 8, "Running reverse", 1},
    {object::control_supervisor, 9, "Ready", 1},
    {object::control_supervisor, 10, "Faulted", 1},
    {object::control_supervisor, 11, "Warning", 1},
    {object::control_supervisor, 12, "Fault reset", 1},
    {object::control_supervisor, 13, "Fault code", 2, natural, "", Role::error_code},
    {object::control_supervisor, 14, "Warning code", 2},
    {object::control_supervisor, 15, "Control from network", 1},
    {object::control_supervisor, 16, "Action on network loss", 1},
    {object::drive, 3, "At reference", 1},
    {object::drive, 4, "Network reference", 1},
    {object::drive, 6, "Drive mode", 1},
    {object::drive, 7, "Speed actual", 2, integer, "rpm", Role::speed_actual},
    {object::drive, 8, "Speed reference", 2, integer, "rpm", Role::speed_reference},
    {object::drive, 9, "Current actual", 2, integer},
    {object::drive, 10, "Current limit", 2, integer},
    {object::drive, 11, "Torque actual", 2, integer},
    {object::drive, 12, "Torque reference", 2, integer},
    {object::drive, 15, "Power actual", 2, integer},
    {object::drive, 16, "Input voltage", 2, integer, "V"},
    {object::drive, 17, "Output voltage", 2, integer, "V"},
    {object::drive, 18, "Acceleration time", 2, natural, "ms"},
    {object::drive, 19, "Deceleration time", 2, natural, "ms"},
    {object::drive, 20, "Low speed limit", 2, natural, "rpm"},
    {object::drive, 21, "High speed limit", 2, natural, "rpm"},
    {object::drive, 22, "Speed scale", 1, integer},
    {object::drive, 29, "Reference from network", 1},
    {object::tcp_ip, 1, "Interface status", 4},
    {object::tcp_ip, 2, "Configuration capability", 4},
    {object::tcp_ip, 3, "Configuration control", 4},
    {object::tcp_ip, 5, "Interface configuration", 0, structure},
    {object::tcp_ip, 13, "Encapsulation inactivity timeout", 2, natural, "s"},
    {object::ethernet_link, 1, "Interface speed", 4, natural, "Mbit/s"},
    {object::ethernet_link, 2, "Interface flags", 4},
    {object::ethernet_link, 3, "MAC address", 6, structure},
});

}  // namespace

const Attribute* find_attribute(const ParameterKey& key) {
  for (const Attribute& attribute : standard_attributes) {
    if (attribute.class_id == key.container && attribute.number == key.subindex) {
      return key.index != 0 ? &attribute : nullptr;
    }
  }
  return nullptr;
}

ParameterValue attribute_value(const Attribute* attribute, ByteView data) {
  const Attribute::Type type = attribute != nullptr ? attribute->type : natural;
  if (data.empty()) {
    return {};
  }
  if (type == short_string && data[0] < data.size()) {
    return printable(as_text(slice(data, 1, data[0])));
  }
  if (std::has_single_bit(data.size()) && data.size() <= 4) {
    const std::uint64_t raw = load(data, ByteOrder::little);
    if (type == natural) {
      return raw;
    }
    if (type == integer) {
      return sign_extend(raw, 8 * data.size());
    }
  }
  return Bytes(data.begin(), data.end());
}

}  // namespace fieldlens::cip
