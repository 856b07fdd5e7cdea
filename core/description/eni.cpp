// EtherCAT's network information (ETG.2100): the slaves of one master, and how it sets them up.

#include <fmt/core.h>

#include "fieldlens/description/ethercat.hpp"
#include "fieldlens/description/readers.hpp"
#include "fieldlens/description/spelling.hpp"

namespace fieldlens::description {
namespace {

/// The schema's integers have a sign, so an id with its top bit set is written as negative.
std::optional<std::uint32_t> id_in(const Element& element) {
  const std::optional<std::uint64_t> id = integer_in(element.text());
  return id ? std::optional(static_cast<std::uint32_t>(*id)) : std::nullopt;
}

/// Whether the command runs on the way from INIT up to OP.
bool runs_at_start_up(const Element& command) {
  const std::vector<Element> transitions = command.children("Transition");
  return std::any_of(transitions.begin(), transitions.end(), [](const Element& transition) {
    return transition.text() == "IP" || transition.text() == "PS" || transition.text() == "SO";
  });
}

/// The writes that place the slave in the process image: its FMMUs and sync managers.
void read_register_writes(const Element& slave, PlannedDevice& plan, Reading& reading) {
  constexpr std::uint32_t write_by_position = 2;
  constexpr std::uint32_t write_by_station = 5;
  constexpr std::uint32_t first_fmmu = 0x0600;
  constexpr std::uint32_t after_sync_managers = 0x0900;
  for (const Element& command : slave["InitCmds"].children("InitCmd")) {
    const std::uint32_t kind = number_in(command["Cmd"].text()).value_or(0);
    const std::uint32_t address = number_in(command["Ado"].text()).value_or(0);
    Bytes data = bytes_in(command["Data"].text());
    if ((kind == write_by_position || kind == write_by_station) && runs_at_start_up(command) &&
        address >= first_fmmu && address < after_sync_managers && !data.empty() &&
        reading.admit()) {
      plan.registers.emplace_back(static_cast<std::uint16_t>(address), std::move(data));
    }
  }
}

}  // namespace

Result<DescribedDevices> read_eni(Element root) {
  Reading reading;
  const std::vector<Element> slaves = root["Config"].children("Slave");
  if (slaves.empty()) {
    return Error{"this ENI file lists no slave"};
  }
  for (const Element& slave : slaves) {
    const Element info = slave["Info"];
    Objects objects(dictionary::Dialect::coe, reading);
    read_pdos(slave["ProcessData"], objects);
    DeviceDescription device{.name = english_text(info, "Name"),
                             .bus = "ethercat",
                             .vendor_id = id_in(info["VendorId"]),
                             .product_id = id_in(info["ProductCode"]),
                             .revision = id_in(info["RevisionNo"])};
    objects.describe(device);
    const std::uint32_t station = number_in(info["PhysAddr"].text()).value_or(0);
    if (station == 0 || station > UINT16_MAX) {
      reading.note(fmt::format("slave \"{}\" has no station address", device.name));
      match_by_ids(device);
    } else {
      match_by_address(device, station, fmt::format("0x{:04X}", station));
    }
    if (device.plan) {
      read_register_writes(slave, *device.plan, reading);
    }
    reading.add(std::move(device));
  }
  return reading.finish("eni");
}

}  // namespace fieldlens::description
