#include "fieldlens/description/reading.hpp"

#include <fmt/core.h>

namespace fieldlens::description {
namespace {

constexpr std::size_t most_entries = 400'000;
constexpr std::size_t most_notes = 20;

}  // namespace

bool Reading::admit(std::size_t entries) {
  entries_ = std::min(entries_ + std::min(entries, most_entries + 1), most_entries + 1);
  return entries_ <= most_entries;
}

void Reading::note(std::string text) {
  if (++notes_ <= most_notes) {
    file_.notes.push_back(std::move(text));
  }
}

void Reading::add(DeviceDescription device) {
  if (admit(2)) {
    catalog::sort_parameters(device.parameters);
    file_.devices.push_back(std::move(device));
  }
}

Result<DescribedDevices> Reading::finish(std::string_view format) {
  if (!admit(0)) {
    return Error{fmt::format(
        "it describes more than {} values and texts; remove the devices that are not needed",
        most_entries)};
  }
  if (notes_ > most_notes) {
    file_.notes.push_back(fmt::format("and {} more", notes_ - most_notes));
  }
  file_.format = format;
  return std::move(file_);
}

void match_by_ids(DeviceDescription& device) {
  if (device.product_id && (device.vendor_id || device.bus == "profibus")) {
    device.matches.push_back({.vendor_id = device.vendor_id, .product_id = device.product_id});
  }
}

void match_by_address(DeviceDescription& device, std::uint32_t address, std::string spelled) {
  // Tools leave the ids at 0 where the master is not to check them.
  const auto given = [](std::optional<std::uint32_t> id) { return id == 0U ? std::nullopt : id; };
  device.plan = PlannedDevice{address};
  device.matches.push_back({.vendor_id = given(device.vendor_id),
                            .product_id = given(device.product_id),
                            .address = std::move(spelled)});
}

}  // namespace fieldlens::description
