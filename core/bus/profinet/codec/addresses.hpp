#pragma once

#include <array>
#include <string>
#include <tuple>

#include "fieldlens/net/packet.hpp"
#include "fieldlens/wire/reader.hpp"

namespace fieldlens::profinet {

/// In the order in which a UUID is written.
using Uuid = std::array<std::uint8_t, 16>;

/// The application process of the PROFIdrive profile.
constexpr std::uint32_t profidrive_api = 0x3A00;

/// The place of a submodule in a device.
struct Subslot {
  std::uint32_t api = 0;
  std::uint16_t slot = 0;
  std::uint16_t subslot = 0;

  /// "slot 1.2"; "port 1" and "the interface" for the submodules of the network interface.
  std::string text() const;

  bool operator==(const Subslot&) const = default;
  bool operator<(const Subslot& other) const {
    return std::tie(api, slot, subslot) < std::tie(other.api, other.slot, other.subslot);
  }
};

/// What a GSDML file describes.
struct ProductId {
  std::uint16_t vendor = 0;
  std::uint16_t device = 0;

  /// "vendor 0x002A, device 0x0501".
  std::string text() const;

  bool operator==(const ProductId&) const = default;
};

/// DCE/RPC sends the first three parts in the sender's byte order.
Uuid read_uuid(Reader& in, const Field& field, ByteOrder order = ByteOrder::big);
MacAddress read_mac(Reader& in, const Field& field);
std::string read_text(Reader& in, std::size_t size, const Field& field);

std::string mac_text(const MacAddress& address);
std::string ip_text(std::uint32_t address);

/// Whether the address is one station's. Linux cooked captures leave the destination zero.
inline bool is_individual(const MacAddress& address) {
  return (address[0] & 1) == 0 && number_of(address) != 0;
}

/// Which rule of IEC 61158-6-10 a station name breaks, to continue "it"; empty if none.
std::string_view station_name_problem(std::string_view name);

}  // namespace fieldlens::profinet
