#pragma once

#include <optional>

#include "fieldlens/wire/moment.hpp"
#include "fieldlens/wire/reader.hpp"

// The frames of EtherType 0x8892, which start with a frame ID, and PROFINET's ring protocol.

namespace fieldlens::profinet {

/// Also the UDP port of RT_CLASS_UDP.
constexpr std::uint16_t realtime_ether_type = 0x8892;
constexpr std::uint16_t mrp_ether_type = 0x88E3;

/// The unit of cycle counters and send clocks.
constexpr Duration clock_tick{31'250};

namespace frame_id {
constexpr std::uint16_t alarm_high = 0xFC01;
constexpr std::uint16_t alarm_low = 0xFE01;
constexpr std::uint16_t dcp_hello = 0xFEFC;
constexpr std::uint16_t dcp_get_set = 0xFEFD;
constexpr std::uint16_t dcp_identify_request = 0xFEFE;
constexpr std::uint16_t dcp_identify_response = 0xFEFF;
/// In a Connect request: the device is to choose.
constexpr std::uint16_t undecided = 0xFFFF;
}  // namespace frame_id

enum class FrameKind : std::uint8_t { cyclic, alarm, dcp, ptcp, rsi, fragment, reserved };

struct FrameClass {
  std::uint16_t first_id;
  std::uint16_t last_id;
  FrameKind kind;
  std::string_view name;
};

const FrameClass& classify_frame(std::uint16_t id);
std::uint16_t read_frame_id(Reader& in);

namespace data_status {
constexpr std::uint8_t primary = 0x01;
constexpr std::uint8_t valid = 0x04;
constexpr std::uint8_t run = 0x10;
constexpr std::uint8_t station_ok = 0x20;
constexpr std::uint8_t healthy = primary | valid | run | station_ok;
}  // namespace data_status

/// The bit of an IOPS or IOCS byte that says "good".
constexpr std::uint8_t ioxs_good = 0x80;

/// What ends a cyclic frame.
struct CyclicStatus {
  std::uint16_t cycle_counter = 0;
  std::uint8_t data_status = data_status::healthy;
  std::uint8_t transfer_status = 0;

  static constexpr std::size_t size = 4;

  bool has(std::uint8_t bit) const { return (data_status & bit) != 0; }
};

CyclicStatus read_cyclic_status(Reader& in);
std::uint8_t read_provider_status(Reader& in);
std::uint8_t read_consumer_status(Reader& in);

/// These show what a frame is; nothing is learned from them.
void read_ptcp(Reader& in, const FrameClass& frame_class);
void read_rsi(Reader& in);
void read_frame_fragment(Reader& in);
void read_mrp(Reader& in);

namespace field {
inline constexpr Field realtime{"pn_rt", "PROFINET real time", Format::group};
inline constexpr Field payload{"pn_rt.data", "Data", Format::bytes};
inline constexpr Field data_object{"pn_io.io_data_object", "Submodule", Format::group};
inline constexpr Field consumer_object{"pn_io.io_cs", "Consumer status", Format::group};
inline constexpr Field io_data{"pn_io.io_data", "Process data", Format::bytes};
}  // namespace field

FieldList realtime_fields();

}  // namespace fieldlens::profinet
