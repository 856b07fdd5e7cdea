#include "fieldlens/model/bus/powerlink/node_objects.hpp"

#include <fmt/core.h>

namespace fieldlens::model::powerlink {
namespace {

constexpr ObjectAddress feature_flags{0x1F82, 0};
constexpr ObjectAddress response_time{0x1F98, 3};
constexpr ObjectAddress host_name{0x1F9A, 0};
constexpr std::uint16_t verify_configuration = 0x1020;
constexpr std::uint16_t longest_payload = 1490;

struct NodeObject {
  ObjectAddress object;
  std::uint8_t bits;
  std::uint32_t value;
  objects::Rights rights = objects::Rights::read_only;
};

constexpr auto settable = objects::Rights::read_write;

constexpr auto node_objects = std::to_array<NodeObject>({
    {object::cycle_time, 32, 0, settable},
    {{verify_configuration, 0}, 8, 2},
    {{verify_configuration, 1}, 32, 0, settable},
    {{verify_configuration, 2}, 32, 0, settable},
    {{0x1300, 0}, 32, 15'000, settable},  // Timeout of the sequence layer
    // The PDOs' node IDs, where 0 is the node's own PReq, and mapping versions
    {{0x1400, 0}, 8, 2},
    {{0x1400, 1}, 8, 0, settable},
    {{0x1400, 2}, 8, 0, settable},
    {{0x1800, 0}, 8, 2},
    {{0x1800, 1}, 8, 0, settable},
    {{0x1800, 2}, 8, 0, settable},
    {{0x1C0B, 0}, 8, 3},
    {{0x1C0B, 1}, 32, 0, settable},
    {{0x1C0B, 2}, 32, 0},
    {object::soc_loss_threshold, 32, 15, settable},
    {object::soc_tolerance, 32, 100'000, settable},
    // Isochronous, SDO by UDP and ASnd, extended NMT, dynamic mapping, multiple reads and writes
    {feature_flags, 32, 0x1'0067},
    {{0x1F83, 0}, 8, protocol_version},
    {object::nmt_state, 8, 0},
    {{0x1F98, 0}, 8, 9},
    {{0x1F98, 1}, 16, longest_payload},
    {{0x1F98, 2}, 16, longest_payload},
    {response_time, 32, 2000},
    {object::request_limit, 16, 36, settable},
    {object::response_limit, 16, 36, settable},
    {{0x1F98, 6}, 32, 2000},        // Latency of an ASnd
    {{0x1F98, 7}, 8, 0, settable},  // Multiplexed cycles
    {{0x1F98, 8}, 16, asynchronous_mtu, settable},
    {{0x1F98, 9}, 16, 2, settable},          // Prescaler
    {{0x1F99, 0}, 32, 5'000'000, settable},  // Wait before Basic Ethernet
    {object::reset_command, 8, object::no_reset, settable},
});

AbortCode check_node_object(ObjectAddress object, std::uint64_t value, std::uint32_t least_cycle) {
  if (object == object::cycle_time && value != 0 && value < least_cycle) {
    return objects::aborts::too_low;
  }
  if (object == object::request_limit || object == object::response_limit) {
    return value > longest_payload ? objects::aborts::too_high : 0;
  }
  const codec::NmtCommand command{static_cast<codec::NmtCommand::Code>(value)};
  return object == object::reset_command && value != object::no_reset && !command.resets()
             ? objects::aborts::out_of_range
             : 0;
}

}  // namespace

objects::Server make_node_objects(Device& device, codec::NodeId node) {
  objects::Server server(device, objects::Dialect::powerlink);
  for (const NodeObject& row : node_objects) {
    server.add(row.object, row.bits, row.value, row.rights);
  }
  for (const Direction direction : objects::both_directions) {
    server.set(direction == Direction::output ? object::request_limit : object::response_limit,
               payload_limit_for(
                   dictionary::mapped_bytes(server.mapping(objects::mapping_index(direction, 0)))));
  }
  server.add({0x1F93, 0}, 8, 2);
  server.add({0x1F93, 1}, 8, node);
  server.add({0x1F93, 2}, 8, 1);
  server.add_text(host_name,
                  fmt::format("{:02x}-{:08x}", node, device.identity().vendor_id.value_or(0)));
  server.keep_as_defaults();
  server.set_rule([least = device.description().services.shortest_cycle_us.value_or(0)](
                      ObjectAddress object, std::uint64_t value) {
    return check_node_object(object, value, least);
  });
  return server;
}

void add_identity(Writer& out, const objects::Server& objects, codec::NodeId node) {
  constexpr std::uint32_t subnet_mask = 0xFFFF'FF00;
  constexpr codec::NodeId router = 254;
  out.u8(0).u8(protocol_version).u8(0).le32(objects.number(feature_flags)).le16(asynchronous_mtu);
  out.le16(objects.number(object::request_limit)).le16(objects.number(object::response_limit));
  out.le32(objects.number(response_time)).zeros(2);
  out.le32(objects.number({dictionary::object::device_type, 0}));
  for (std::uint8_t part = 1; part <= 4; ++part) {
    out.le32(objects.number({dictionary::object::identity, part}));
  }
  out.zeros(8);  // The vendor's first extension.
  out.le32(objects.number({verify_configuration, 1}));
  out.le32(objects.number({verify_configuration, 2}));
  out.zeros(8);  // The date and time of the software.
  out.le32(ip_address_of(node)).le32(subnet_mask).le32(ip_address_of(router));
  out.text(as_text(objects.read(host_name).data), 32).zeros(48);
}

}  // namespace fieldlens::model::powerlink
