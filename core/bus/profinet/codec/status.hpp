#pragma once

#include "fieldlens/device/device.hpp"
#include "fieldlens/wire/reader.hpp"

namespace fieldlens::profinet {

/// The PNIO status: how a call went, or why a connection ends.
struct Status {
  /// ErrorCode, ErrorDecode, ErrorCode1 and ErrorCode2, from the most significant byte down.
  std::uint32_t value = 0;

  bool ok() const { return value == 0; }
  /// Without ErrorCode, which only repeats the service.
  std::uint32_t cause() const { return value & 0xFF'FFFF; }
  /// The record cannot be served yet. Clients poll until it can.
  bool busy() const;

  Code code() const;
  /// What to do about it; empty if the status does not tell.
  std::string_view advice() const;
};

/// Values of `Status::cause`.
namespace cause {
constexpr std::uint32_t invalid_index = 0x80'B000;
constexpr std::uint32_t state_conflict = 0x80'B500;
constexpr std::uint32_t out_of_connections = 0x81'4004;
constexpr std::uint32_t hold_time_expired = 0x81'FD05;
constexpr std::uint32_t released = 0x81'FD0F;
}  // namespace cause

/// In the head of an RPC response the status is a number in the sender's byte order.
Status read_status(Reader& in, ByteOrder order = ByteOrder::big);

FieldList status_fields();

}  // namespace fieldlens::profinet
