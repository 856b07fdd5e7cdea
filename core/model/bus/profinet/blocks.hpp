#pragma once

#include "fieldlens/bus/profinet/codec/connect.hpp"
#include "fieldlens/bus/profinet/codec/record.hpp"
#include "fieldlens/model/bus/profinet/frames.hpp"

// Writes the blocks that calls, alarms and standard records are made of.

namespace fieldlens::model::profinet {

/// ErrorCode of the PNIO status: what has failed.
enum class Failed : std::uint8_t {
  connection = 0xCF,
  connect = 0xDB,
  release = 0xDC,
  control = 0xDD,
  read = 0xDE,
  write = 0xDF,
};

/// Values of `Status::cause` beyond those that the codec names.
namespace cause {
constexpr std::uint32_t argument_length = 0x81'4000;
constexpr std::uint32_t unknown_blocks = 0x81'4001;
constexpr std::uint32_t iocr_missing = 0x81'4002;
constexpr std::uint32_t alarm_relations = 0x81'4003;
constexpr std::uint32_t unknown_connection = 0x81'4005;
constexpr std::uint32_t wrong_state = 0x81'4006;
constexpr std::uint32_t start_up_timeout = 0x81'FD06;
constexpr std::uint32_t alarm_unconfirmed = 0x81'FD08;
constexpr std::uint32_t call_failed = 0x81'FD0C;
constexpr std::uint32_t application = 0x81'FD0D;
constexpr std::uint32_t replaced = 0x81'FD0E;
}  // namespace cause

/// OK for the cause 0.
constexpr pn::Status status_of(Failed what, std::uint32_t cause) {
  return {cause != 0 ? std::uint32_t{static_cast<std::uint8_t>(what)} << 24 | cause : 0};
}

/// The largest alarm that either end takes.
constexpr std::uint16_t longest_alarm = 200;

void write_block(Writer& out, pn::BlockType type, ByteView content, std::uint8_t minor = 0);
void write_subslot(Writer& out, const pn::Subslot& address);

Bytes control_request(pn::BlockType type, const pn::Uuid& ar, std::uint16_t session_key);
Bytes control_response(pn::BlockType request, const pn::Uuid& ar, std::uint16_t session_key);

Bytes record_header(pn::BlockType type, const pn::RecordHeader& header);

Bytes connect_request(const pn::ConnectRequest& request);

/// `request` has the frame IDs as the device chose them.
Bytes connect_response(const pn::ConnectRequest& request, const MacAddress& device,
                       std::uint16_t alarm_reference);

/// Empty if nothing differs.
Bytes module_diff_block(const pn::ModuleDiff& differences);

}  // namespace fieldlens::model::profinet
