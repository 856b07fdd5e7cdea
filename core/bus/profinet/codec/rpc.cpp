#include "fieldlens/bus/profinet/codec/rpc.hpp"

#include <utility>

namespace fieldlens::profinet {
namespace {

constexpr Uuid device_interface_uuid{0xDE, 0xA0, 0x00, 0x01, 0x6C, 0x97, 0x11, 0xD1,
                                     0x82, 0x71, 0x00, 0xA0, 0x24, 0x42, 0xDF, 0x7D};
constexpr Uuid endpoint_mapper_uuid{0xE1, 0xAF, 0x83, 0x08, 0x5D, 0x1F, 0x11, 0xC9,
                                    0x91, 0xA4, 0x08, 0x00, 0x2B, 0x14, 0xA0, 0xFA};

constexpr auto rpc_types = std::to_array<NamedValue>({
    {0, "request"},
    {1, "ping"},
    {2, "response"},
    {3, "fault"},
    {4, "still working"},
    {5, "no such call"},
    {6, "reject"},
    {7, "acknowledgement"},
    {8, "cancel"},
    {9, "fragment acknowledgement"},
    {10, "cancel acknowledgement"},
});
constexpr auto services = std::to_array<NamedValue>({
    {0, "Connect"},
    {1, "Release"},
    {2, "Read"},
    {3, "Write"},
    {4, "Control"},
    {5, "Implicit read"},
});
constexpr auto rpc_failures = std::to_array<NamedValue>({
    {0x1C00'0009, "unspecified rejection"},
    {0x1C00'001B, "out of memory"},
    {0x1C01'0002, "unknown operation"},
    {0x1C01'0003, "no such device type or instance"},
    {0x1C01'0006, "the station has restarted"},
    {0x1C01'000B, "RPC protocol error"},
    {0x1C01'0013, "answer too long"},
    {0x1C01'0014, "too busy"},
    {0x1C01'0017, "no such device type or instance"},
});
constexpr auto byte_orders = std::to_array<NamedValue>({{0, "Big-endian"}, {1, "Little-endian"}});

namespace rpc_field {
constexpr Field rpc{"dcerpc", "DCE/RPC", Format::group};
constexpr Field version{"dcerpc.ver", "Version"};
constexpr Field type{"dcerpc.pkt_type", "Packet type", Format::decimal, rpc_types};
constexpr Field flags{"dcerpc.dg_flags1", "Flags", Format::hex};
constexpr Field last = flag_field("dcerpc.dg_flags1_last_frag", "Last fragment", 0x02);
constexpr Field fragment = flag_field("dcerpc.dg_flags1_frag", "Fragment", 0x04);
constexpr Field representation{"dcerpc.drep", "Data representation", Format::hex};
constexpr Field order = bits_field("dcerpc.drep.byteorder", "Byte order", 0xF00000, byte_orders);
constexpr Field object{"dcerpc.obj_id", "Object", Format::group};
constexpr Field interface { "dcerpc.dg_if_id", "Interface", Format::group };
constexpr Field activity{"dcerpc.dg_act_id", "Activity", Format::group};
constexpr Field boot{"dcerpc.dg_server_boot", "Server boot time"};
constexpr Field interface_version{"dcerpc.dg_if_ver", "Interface version"};
constexpr Field sequence{"dcerpc.dg_seqnum", "Sequence number"};
constexpr Field operation{"dcerpc.opnum", "Operation"};
constexpr Field fragment_number{"dcerpc.dg_frag_num", "Fragment number"};
constexpr Field failure{"dcerpc.dg_status", "Status", Format::hex, rpc_failures};
constexpr Field service{"pn_io.opnum", "Service", Format::decimal, services};
constexpr Field most{"pn_io.args_max", "Longest answer"};
constexpr Field length{"pn_io.args_len", "Length of the blocks"};
constexpr Field array_most{"pn_io.array_max_count", "Array capacity"};
constexpr Field array_offset{"pn_io.array_offset", "Array offset"};
constexpr Field array_count{"pn_io.array_act_count", "Array length"};
}  // namespace rpc_field

RpcInterface interface_of(Uuid uuid) {
  if (uuid == endpoint_mapper_uuid) {
    return RpcInterface::endpoint_mapper;
  }
  const std::uint8_t role = std::exchange(uuid[3], device_interface_uuid[3]);
  return uuid == device_interface_uuid && role <= 4 ? static_cast<RpcInterface>(role)
                                                    : RpcInterface::foreign;
}

std::uint16_t word_at(const Uuid& uuid, std::size_t offset) {
  return static_cast<std::uint16_t>(load(slice(uuid, offset, 2), ByteOrder::big));
}

}  // namespace

bool RpcHeader::from_client() const {
  return type == RpcType::request || type == RpcType::ping || type == RpcType::acknowledge ||
         type == RpcType::cancel;
}

std::uint16_t RpcHeader::instance() const {
  return word_at(object, 10);
}

ProductId RpcHeader::product() const {
  return {.vendor = word_at(object, 14), .device = word_at(object, 12)};
}

RpcHeader read_rpc_header(Reader& in) {
  const auto group = in.group(rpc_field::rpc);
  RpcHeader header;
  in.u8(rpc_field::version);
  header.type = static_cast<RpcType>(in.u8(rpc_field::type));
  const std::uint8_t flags = in.u8(rpc_field::flags);
  header.last_fragment = in.flag(rpc_field::last, flags);
  header.fragment = in.flag(rpc_field::fragment, flags);
  in.skip(1);
  const auto representation =
      static_cast<std::uint32_t>(in.number(3, ByteOrder::big, rpc_field::representation));
  const ByteOrder order =
      in.flag(rpc_field::order, representation) ? ByteOrder::little : ByteOrder::big;
  header.order = order;
  in.skip(1);
  header.object = read_uuid(in, rpc_field::object, order);
  header.interface = interface_of(read_uuid(in, rpc_field::interface, order));
  header.activity = read_uuid(in, rpc_field::activity, order);
  in.u32(order, rpc_field::boot);
  in.u32(order, rpc_field::interface_version);
  header.sequence = in.u32(order, rpc_field::sequence);
  header.service = static_cast<Service>(in.u16(order, rpc_field::operation));
  in.skip(4);  // Hints for the server's look-ups.
  header.body_length = in.u16(order, field::rpc_length);
  header.fragment_number = in.u16(order, rpc_field::fragment_number);
  in.skip(2);
  return header;
}

RpcBody read_rpc_body(Reader& in, const RpcHeader& header) {
  in.note(rpc_field::service, static_cast<std::uint16_t>(header.service));
  Status status;
  if (header.type == RpcType::request) {
    in.u32(header.order, rpc_field::most);
  } else {
    status = read_status(in, header.order);
  }
  const std::uint32_t length = in.u32(header.order, rpc_field::length);
  in.u32(header.order, rpc_field::array_most);
  in.u32(header.order, rpc_field::array_offset);
  in.u32(header.order, rpc_field::array_count);
  return {status, in.take(length, rpc_field::length)};
}

Code read_rpc_failure(Reader& in, const RpcHeader& header) {
  const std::uint32_t value = in.u32(header.order, rpc_field::failure);
  return {value, fmt::format("RPC status 0x{:08X}", value),
          std::string(name_of(rpc_failures, value, "call rejected"))};
}

std::string_view to_string(Service service) {
  return name_of(services, static_cast<std::uint16_t>(service), "Unknown");
}

std::string_view to_string(RpcType type) {
  return name_of(rpc_types, static_cast<std::uint8_t>(type), "packet");
}

FieldList rpc_fields() {
  using namespace rpc_field;
  static constexpr std::array all{&field::call,
                                  &field::rpc_length,
                                  &field::rpc_data,
                                  &rpc,
                                  &version,
                                  &type,
                                  &flags,
                                  &last,
                                  &fragment,
                                  &representation,
                                  &order,
                                  &object,
                                  &interface,
                                  &activity,
                                  &boot,
                                  &interface_version,
                                  &sequence,
                                  &operation,
                                  &fragment_number,
                                  &failure,
                                  &service,
                                  &most,
                                  &length,
                                  &array_most,
                                  &array_offset,
                                  &array_count};
  return all;
}

}  // namespace fieldlens::profinet
