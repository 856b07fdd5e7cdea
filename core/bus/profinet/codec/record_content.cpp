#include "fieldlens/bus/profinet/codec/record_content.hpp"

namespace fieldlens::profinet {
namespace {

constexpr auto link_states = std::to_array<NamedValue>(
    {{1, "link up"}, {2, "link down"}, {3, "testing"}, {5, "dormant"}, {6, "not present"}});
constexpr auto mau_types = std::to_array<NamedValue>({
    {0x0A, "10 Mbit/s half duplex"},
    {0x0B, "10 Mbit/s full duplex"},
    {0x0F, "100 Mbit/s half duplex"},
    {0x10, "100 Mbit/s full duplex"},
    {0x12, "100 Mbit/s full duplex, fibre"},
    {0x1E, "1 Gbit/s full duplex"},
    {0x36, "100 Mbit/s full duplex, plastic fibre"},
});

namespace content_field {
constexpr Field own_port{"pn_io.own_port_id", "Port", Format::text};
constexpr Field peer_count{"pn_io.number_of_peers", "Number of neighbours"};
constexpr Field peer_port{"pn_io.peer_port_id", "Neighbour's port", Format::text};
constexpr Field peer_station{"pn_io.peer_chassis_id", "Neighbour", Format::text};
constexpr Field line_delay{"pn_io.line_delay", "Line delay", Format::hex};
constexpr Field peer_mac{"pn_io.peer_macadd", "Neighbour's MAC address", Format::mac};
constexpr Field mau_type{"pn_io.mau_type", "Medium", Format::hex, mau_types};
constexpr Field port_state{"pn_io.link_state_port", "Port state", Format::hex};
constexpr Field link_state{"pn_io.link_state_link", "Link state", Format::hex, link_states};
constexpr Field own_station{"pn_io.own_chassis_id", "Station name", Format::text};
constexpr Field mac{"pn_io.macadd", "MAC address", Format::mac};
constexpr Field ip{"pn_io.ip_address", "IP address", Format::ipv4};
constexpr Field mask{"pn_io.subnetmask", "Subnet mask", Format::ipv4};
constexpr Field gateway{"pn_io.standard_gateway", "Gateway", Format::ipv4};
}  // namespace content_field

/// Reads the blocks of one record, some of which hold others.
class ContentReader {
 public:
  explicit ContentReader(std::uint32_t api) : api_(api) {}

  void read_all(Reader& in, int depth) {
    constexpr int deepest = 3;
    if (depth <= deepest) {
      read_blocks(in, [&](Block& block) { read(block, depth); });
    }
  }

  RecordContent take() { return std::move(content_); }

 private:
  void read(Block& block, int depth) {
    Reader& in = block.content;
    // Blocks start at a multiple of four bytes, and their header takes six.
    size_with_header_ = in.remaining() + 6;
    switch (block.type) {
      case BlockType::multiple:
        align(in);
        read_subslot(in);
        return read_all(in, depth + 1);
      case BlockType::port_check:
        read_port_address(in);
        return read_all(in, depth + 1);
      case BlockType::peer_check:
        return read_expected_peers(in);
      case BlockType::port_data:
        return read_port_data(in);
      case BlockType::interface_data:
        return read_interface_data(in);
      case BlockType::diagnosis:
        return read_diagnoses(block);
      case BlockType::module_diff:
        content_.differences = read_module_diff(in);
        return;
      case BlockType::api_list:
        return read_counted(in, field::api_count,
                            [&] { say(in, fmt::format("API 0x{:X}", in.be32(field::api))); });
      case BlockType::expected_identification:
      case BlockType::real_identification:
        return block.minor_version == 0 ? read_modules(in) : read_apis(in);
      case BlockType::im0_submodules:
      case BlockType::im0_modules:
      case BlockType::im0_device:
        return read_apis(in);
      default:
        return read_maintenance(block);
    }
  }

  void say(const Reader& in, const std::string& phrase) {
    constexpr std::size_t longest = 1000;
    std::string& text = content_.text;
    if (in.ok() && text.size() < longest && text.find(phrase) == std::string::npos) {
      text += (text.empty() ? "" : "; ") + phrase;
    }
  }

  void align(Reader& in) const { in.skip((4 - (size_with_header_ - in.remaining()) % 4) % 4); }

  Subslot read_port_address(Reader& in) const {
    align(in);
    return {api_, in.be16(field::slot), in.be16(field::subslot)};
  }

  static std::string read_peer(Reader& in) {
    const std::string port = read_text(in, in.u8(), content_field::peer_port);
    const std::string station = read_text(in, in.u8(), content_field::peer_station);
    // Since version 2.3 the port's name ends with the station's.
    return port.find('.') != std::string::npos ? port : port + '.' + station;
  }

  void read_expected_peers(Reader& in) {
    for (int left = in.u8(content_field::peer_count); left > 0 && in.ok(); --left) {
      say(in, "expected neighbour " + read_peer(in));
    }
  }

  void read_port_data(Reader& in) {
    const Subslot port = read_port_address(in);
    read_text(in, in.u8(), content_field::own_port);
    std::string neighbours;
    const int peers = in.u8(content_field::peer_count);
    align(in);
    for (int peer = 0; peer < peers && in.ok(); ++peer) {
      neighbours += ", neighbour " + read_peer(in);
      align(in);
      in.be32(content_field::line_delay);
      read_mac(in, content_field::peer_mac);
      align(in);
    }
    const std::string_view medium = name_of(mau_types, in.be16(content_field::mau_type));
    in.skip(10);  // Padding, and the boundaries of sync domain and multicasts.
    in.u8(content_field::port_state);
    const std::uint8_t link = in.u8(content_field::link_state);
    const bool running = link == 1 && !medium.empty();
    say(in, fmt::format("{}: {}{}", port.text(),
                        running ? medium : name_of(link_states, link, "link unknown"), neighbours));
  }

  void read_interface_data(Reader& in) {
    const std::string name = read_text(in, in.u8(), content_field::own_station);
    align(in);
    read_mac(in, content_field::mac);
    align(in);
    const std::uint32_t ip = in.be32(content_field::ip);
    in.be32(content_field::mask);
    in.be32(content_field::gateway);
    say(in, fmt::format("{} at {}", name, ip_text(ip)));
    if (in.ok() && station_name_problem(name).empty()) {
      content_.station_name = name;
    }
  }

  void read_diagnoses(Block& block) {
    for (Diagnosis& diagnosis : read_diagnosis_block(block, api_)) {
      say(block.content, fmt::format("{}: {}", diagnosis.place(), diagnosis.code().described()));
      content_.diagnoses.push_back(std::move(diagnosis));
    }
  }

  void read_apis(Reader& in) {
    read_counted(in, field::api_count, [&] {
      in.be32(field::api);
      read_modules(in);
    });
  }

  void read_modules(Reader& in) {
    read_counted(in, field::module_count, [&] {
      const auto group = in.group(field::module);
      const std::uint16_t slot = in.be16(field::slot);
      const std::string module =
          fmt::format("slot {}: module 0x{:08X}", slot, in.be32(field::module_ident));
      group.describe("{}", module);
      read_counted(in, field::submodule_count, [&] {
        in.be16(field::subslot);
        in.be32(field::submodule_ident);
      });
      say(in, module);
    });
  }

  void read_maintenance(Block& block) {
    const unsigned number =
        static_cast<unsigned>(block.type) - static_cast<unsigned>(BlockType::im0);
    if (std::optional<maintenance::Record> record =
            maintenance::read_record(number, block.content)) {
      say(block.content, record->text);
      content_.maintenance = std::move(record);
    }
  }

  std::uint32_t api_;
  std::size_t size_with_header_ = 0;
  RecordContent content_;
};

}  // namespace

RecordContent read_record_content(Reader& in, std::uint32_t api) {
  ContentReader reader(api);
  reader.read_all(in, 1);
  return reader.take();
}

FieldList record_content_fields() {
  using namespace content_field;
  static constexpr std::array all{&own_port, &peer_count, &peer_port,  &peer_station, &line_delay,
                                  &peer_mac, &mau_type,   &port_state, &link_state,   &own_station,
                                  &mac,      &ip,         &mask,       &gateway};
  return all;
}

}  // namespace fieldlens::profinet
