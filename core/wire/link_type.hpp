#pragma once

#include <cstdint>

namespace fieldlens {

/// How a frame's bytes begin, by the numbers of pcap and pcapng. Other values occur and are
/// foreign.
enum class LinkType : std::uint16_t {
  ethernet = 1,
  linux_cooked = 113,
  /// The first of pcap's user types. Also carries the telegrams of serial logs.
  serial = 147,
  socketcan = 227,
  profibus = 257,
  linux_cooked_v2 = 276,
};

/// The SocketCAN frame layout, which also carries the frames of CAN text logs.
namespace socketcan {
constexpr std::uint32_t extended_flag = 0x8000'0000;
constexpr std::uint32_t remote_flag = 0x4000'0000;
constexpr std::uint32_t error_flag = 0x2000'0000;
constexpr std::uint32_t standard_id_mask = 0x7FF;
constexpr std::uint32_t extended_id_mask = 0x1FFF'FFFF;
constexpr std::uint8_t fd_flag = 0x04;
constexpr std::uint8_t header_size = 8;
constexpr std::uint8_t classic_data_size = 8;
constexpr std::uint8_t fd_data_size = 64;
}  // namespace socketcan

}  // namespace fieldlens
