#pragma once

#include "fieldlens/bus/profibus/codec/telegram.hpp"
#include "fieldlens/model/bus/pi/channel.hpp"
#include "fieldlens/model/station/station.hpp"

// What master and slave must agree on.

namespace fieldlens::model::profibus {

namespace dp = fieldlens::profibus;

constexpr std::uint32_t bit_rate = 1'500'000;

constexpr Duration bit_times(std::size_t count) {
  return Duration(static_cast<Duration::rep>(count) * 1'000'000'000 / bit_rate);
}

/// The most data that a telegram with service access points holds.
constexpr std::size_t longest_data = 244;

/// The bits of the first byte of Global_Control.
namespace command {
constexpr std::uint8_t clear = 0x02;
constexpr std::uint8_t unfreeze = 0x04;
constexpr std::uint8_t freeze = 0x08;
constexpr std::uint8_t unsync = 0x10;
constexpr std::uint8_t sync = 0x20;
}  // namespace command

/// None unless the packet is one whole telegram with a good checksum.
std::optional<dp::Telegram> sound_telegram(const Packet& packet);

void send_telegram(Port& port, ByteView telegram, Duration delay = {});

/// The identifiers of Chk_Cfg that select a telegram with these sizes.
Bytes configuration_of(const catalog::Telegram& telegram, pi::Sizes sizes);

/// The telegram that a configuration selects; none if the device has no such.
std::optional<pi::Channel> channel_for(const Device& device, ByteView configuration);

/// The header of a call to the I&M record `number`.
Bytes maintenance_call(unsigned number);

}  // namespace fieldlens::model::profibus
