#include "fieldlens/bus/profinet/tracker/stations.hpp"

#include <utility>

#include "fieldlens/bus/common/drive_news.hpp"

namespace fieldlens::profinet {
namespace {

/// Above every MAC address.
constexpr std::uint64_t ip_key(std::uint32_t ip) {
  return std::uint64_t{1} << 48 | ip;
}

}  // namespace

std::string Station::label() const {
  if (!name.empty()) {
    return name;
  }
  return ip != 0 ? ip_text(ip) : mac_text(mac);
}

profidrive::DriveUnit* Station::drive_unit(std::uint32_t key) {
  constexpr std::size_t most_units = 64;
  return drive_units.size() < most_units || drive_units.count(key) != 0 ? &drive_units[key]
                                                                        : nullptr;
}

std::uint8_t Station::axis_of(std::uint16_t slot) const {
  const auto found = axes.find(slot);
  return found != axes.end() ? found->second : std::uint8_t{0};
}

std::optional<DeviceId> Stations::at(const MacAddress& mac, std::uint32_t ip) {
  if (!is_individual(mac)) {
    return ip != 0 ? table_.find_or_add(ip_key(ip)) : std::nullopt;
  }
  const std::uint64_t key = number_of(mac);
  std::optional<DeviceId> id = table_.find(key);
  if (id) {
    return id;
  }
  id = table_.find(ip_key(ip));
  if (!id || is_individual(table_[*id].mac)) {
    id = table_.add();
  }
  if (id) {
    table_.bind(key, *id);
    table_[*id].mac = mac;
  }
  return id;
}

std::optional<DeviceId> Stations::named(std::string_view name) const {
  for (DeviceId id = 0; id < size(); ++id) {
    if (table_[id].name == name) {
      return id;
    }
  }
  return std::nullopt;
}

void Stations::set_name(DeviceId id, std::string name, EventSink& events) {
  Station& station = table_[id];
  station.says_it_has_no_name = name.empty();
  if (station.name != name) {
    station.name = std::move(name);
    learn(id, {}, events);
  }
}

void Stations::set_ip(DeviceId id, std::uint32_t ip, EventSink& events) {
  if (std::exchange(table_[id].ip, ip) == ip) {
    return;
  }
  if (ip != 0) {
    table_.bind(ip_key(ip), id);
  }
  learn(id, {}, events);
}

void Stations::list(DeviceId id, Station::Listing listing, EventSink& events) {
  if (table_[id].listing < listing) {
    table_[id].listing = listing;
    learn(id, {}, events);
  }
}

void Stations::learn(DeviceId id, Identity learned, EventSink& events) {
  Station& station = table_[id];
  if (station.listing == Station::Listing::hidden) {
    return;
  }
  learned.address = claim_address(id);
  if (!station.name.empty()) {
    learned.name = station.name;
  }
  if (station.ip != 0) {
    learned.ip_address = ip_text(station.ip);
  }
  if (is_individual(station.mac)) {
    learned.mac_address = mac_text(station.mac);
  }
  if (station.product) {
    learned.vendor_id = station.product->vendor;
    learned.product_id = station.product->device;
  }
  if (station.recognition.learn(id, learned, context_, events)) {
    station.layouts_outdated = true;
  }
  if (station.listing == Station::Listing::tentative) {
    events.on(DeviceIdentified{.device = id, .unattributed = true});
  }
}

void Stations::follow(DeviceId id, profidrive::DriveUnit& unit, EventSink& events) {
  if (pass_on_news(unit, table_[id].recognition, id, context_, events)) {
    table_[id].layouts_outdated = true;
  }
}

/// Two stations may have one name or IP address, at once or in turn. The first keeps it as its
/// address, so that the two can be told apart.
std::string Stations::claim_address(DeviceId id) {
  const Station& station = table_[id];
  if (const std::optional<std::string>& held = station.recognition.identity().address) {
    addresses_.erase(*held);
  }
  for (const std::string& address : {station.name, station.ip != 0 ? ip_text(station.ip) : ""}) {
    if (!address.empty() && addresses_.emplace(address, id).second) {
      return address;
    }
  }
  return mac_text(station.mac);
}

}  // namespace fieldlens::profinet
