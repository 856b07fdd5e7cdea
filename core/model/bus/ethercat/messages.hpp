#pragma once

#include "fieldlens/bus/ethercat/codec/mailbox.hpp"
#include "fieldlens/model/bus/ethercat/eeprom.hpp"
#include "fieldlens/wire/writer.hpp"

// The mailbox messages that adapter and master both build.

namespace fieldlens::model::ethercat {

using objects::AbortCode;
using objects::ObjectAddress;

/// The first byte of an SDO, without its flags.
namespace sdo_command {
constexpr std::uint8_t download = 0x20;
constexpr std::uint8_t download_response = 0x60;
constexpr std::uint8_t download_segment_response = 0x20;
constexpr std::uint8_t upload = 0x40;
constexpr std::uint8_t upload_segment = 0x60;
constexpr std::uint8_t abort = 0x80;
}  // namespace sdo_command

constexpr std::size_t coe_header_size = 2;
/// With the CoE header: the least that an SDO has.
constexpr std::size_t sdo_size = 10;

Bytes mailbox_message(codec::MailboxType type, std::uint8_t counter, ByteView content);

/// Runs from 1 to 7.
constexpr std::uint8_t next_counter(std::uint8_t counter) {
  return static_cast<std::uint8_t>(counter % 7 + 1);
}

Writer coe_message(codec::CoeService service);
Bytes sdo_message(codec::CoeService service, std::uint8_t command, ObjectAddress object,
                  std::uint64_t content = 0);
/// Starts a transfer from the side that has the value, with as much of it as `room` allows.
Bytes sdo_with_value(codec::CoeService service, std::uint8_t command, ObjectAddress object,
                     ByteView value, std::size_t room);

}  // namespace fieldlens::model::ethercat
