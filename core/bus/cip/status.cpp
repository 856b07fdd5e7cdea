#include "fieldlens/bus/cip/status.hpp"

#include <fmt/core.h>

namespace fieldlens::cip {
namespace {

constexpr std::string_view check_address =
    "Check the class, instance and attribute against the device's manual.";
constexpr std::string_view check_size =
    "Send exactly as many bytes as the attribute has: 1 for a SINT, 2 for an INT, 4 for a DINT.";
constexpr std::string_view check_range = "Check the value against the parameter's limits.";
constexpr std::string_view check_state =
    "The device does not take this in its present state. Many drive parameters can only be "
    "changed while the drive is stopped.";

constexpr auto general_advice = std::to_array<NamedValue>({
    {0x03, check_range},
    {0x04, check_address},
    {0x05, check_address},
    {0x08, "Use a service that the device's manual lists for this object."},
    {0x09, check_range},
    {0x0C, check_state},
    {0x0E, "The attribute is read-only. Remove the write, or check its address."},
    {0x0F, "Check the device's parameter lock or access level."},
    {0x10, check_state},
    {0x13, check_size},
    {0x14, check_address},
    {0x15, check_size},
    {0x16, check_address},
    {0x20, check_range},
});

constexpr std::string_view check_interval =
    "Set the requested packet interval (RPI) in the scanner to one that the device's manual or EDS "
    "file allows.";
constexpr std::string_view check_key =
    "Select the EDS file of the installed device and firmware in the scanner's project, or relax "
    "its electronic keying.";
constexpr std::string_view check_assemblies =
    "Enter the assembly instances from the device's manual in the scanner, and check that input "
    "and output are not swapped.";
constexpr std::string_view check_connection_count =
    "Close the connections of other scanners and tools, and check that none reconnects without "
    "closing.";
constexpr std::string_view check_route =
    "Check the port, slot or address in the route, and that the module it leads to is running.";
constexpr std::string_view check_cast =
    "Switch the connection between unicast and multicast in the scanner.";

constexpr auto extended_advice = std::to_array<NamedValue>({
    {0x0100,
     "The device still holds this connection. It lets go once the old one has timed out; find out "
     "why the scanner dropped it."},
    {0x0106,
     "Only one scanner may own the outputs. Remove the device from the other scanner, or use an "
     "input-only or listen-only connection."},
    {0x0111, check_interval},
    {0x0112, check_interval},
    {0x0113, check_connection_count},
    {0x0114, check_key},
    {0x0115, check_key},
    {0x0116, check_key},
    {0x0117, check_assemblies},
    {0x0118, check_assemblies},
    {0x0119, "Start the owning scanner first, or use an input-only connection."},
    {0x011A, check_connection_count},
    {0x011B, check_interval},
    {0x0123, check_cast},
    {0x0124, check_cast},
    {0x0129, check_assemblies},
    {0x012A, check_assemblies},
    {0x012B, check_assemblies},
    {0x012F, check_assemblies},
    {0x0204, check_route},
    {0x0311, check_route},
    {0x0312, check_route},
    {0x0315, "Check the route and the assembly instances in the scanner's connection path."},
    {0x0801, "Give every scanner that shares the multicast inputs the same RPI, or use unicast."},
    {0x0813, check_cast},
});

}  // namespace

Code Status::code() const {
  const std::string_view general_text = name_of(general_status_names, general, "unknown error");
  if (!extended) {
    return {general, fmt::format("0x{:02X}", general), std::string(general_text)};
  }
  const std::uint16_t failure = connection_failure();
  return {failure != 0 ? failure : std::uint32_t{general},
          fmt::format("0x{:02X}, extended 0x{:04X}", general, *extended),
          std::string(name_of(extended_status_names, failure, general_text))};
}

std::string_view Status::advice() const {
  return name_of(extended_advice, connection_failure(), name_of(general_advice, general));
}

}  // namespace fieldlens::cip
