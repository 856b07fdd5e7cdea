#pragma once

#include "fieldlens/bus/profinet/codec/addresses.hpp"
#include "fieldlens/bus/profinet/codec/status.hpp"

// Connectionless DCE/RPC over UDP, which carries PROFINET's calls.

namespace fieldlens::profinet {

/// Where a station listens first. It may answer, and go on, from any port.
constexpr std::uint16_t rpc_port = 34964;

enum class RpcType : std::uint8_t {
  request = 0,
  ping = 1,
  response = 2,
  fault = 3,
  working = 4,
  no_call = 5,
  reject = 6,
  acknowledge = 7,
  cancel = 8,
  fragment_acknowledge = 9,
  cancel_acknowledge = 10,
};

/// Who serves a call. The first four are the last digit of the first part of the interface UUID.
enum class RpcInterface : std::uint8_t {
  foreign = 0,
  device = 1,
  controller = 2,
  supervisor = 3,
  parameter_server = 4,
  endpoint_mapper,
};

enum class Service : std::uint16_t {
  connect = 0,
  release = 1,
  read = 2,
  write = 3,
  control = 4,
  read_implicit = 5,
};

struct RpcHeader {
  RpcType type{};
  bool fragment = false;
  bool last_fragment = false;
  ByteOrder order = ByteOrder::little;
  Uuid object{};
  RpcInterface interface {};
  /// A client's line of calls, which `sequence` numbers.
  Uuid activity{};
  std::uint32_t sequence = 0;
  Service service{};
  std::uint16_t body_length = 0;
  std::uint16_t fragment_number = 0;

  static constexpr std::size_t size = 80;
  static constexpr std::uint8_t version = 4;

  /// Whether the caller sent this packet.
  bool from_client() const;
  /// The object UUID ends with the instance, device ID and vendor ID of the station called.
  std::uint16_t instance() const;
  ProductId product() const;
};

RpcHeader read_rpc_header(Reader& in);

/// The body of a request or response, without the NDR array around its blocks.
struct RpcBody {
  /// Of a response.
  Status status;
  Reader blocks;
};

RpcBody read_rpc_body(Reader& in, const RpcHeader& header);

/// The body of a fault or reject.
Code read_rpc_failure(Reader& in, const RpcHeader& header);

/// "Connect", "ping".
std::string_view to_string(Service service);
std::string_view to_string(RpcType type);

namespace field {
inline constexpr Field call{"pn_io", "PROFINET IO", Format::group};
inline constexpr Field rpc_length{"dcerpc.dg_frag_len", "Body length"};
inline constexpr Field rpc_data{"dcerpc.stub_data", "Body", Format::bytes};
}  // namespace field

FieldList rpc_fields();

}  // namespace fieldlens::profinet
