#pragma once

#include <optional>
#include <vector>

#include "fieldlens/bus/profinet/codec/block.hpp"
#include "fieldlens/bus/profinet/codec/module_diff.hpp"
#include "fieldlens/bus/profinet/codec/realtime.hpp"
#include "fieldlens/device/layout.hpp"

// The calls that open, start and close a connection, which the standard calls an application
// relation (AR).

namespace fieldlens::profinet {

/// Where a submodule's data, or its consumer status, lies in a cyclic frame.
struct FramePlace {
  Subslot address;
  std::uint16_t offset = 0;
};

enum class IocrType : std::uint16_t {
  input = 1,
  output = 2,
  multicast_provider = 3,
  multicast_consumer = 4,
};

/// An IO communication relation: one stream of cyclic frames.
struct Iocr {
  IocrType type{};
  std::uint16_t reference = 0;
  std::uint8_t rt_class = 0;
  std::uint16_t data_length = 0;
  std::uint16_t frame_id = 0;
  std::uint16_t send_clock_factor = 0;
  std::uint16_t reduction_ratio = 0;
  std::uint16_t watchdog_factor = 0;
  std::uint16_t data_hold_factor = 0;
  /// Each submodule's data is followed by its provider status.
  std::vector<FramePlace> data_objects;
  std::vector<FramePlace> consumer_statuses;

  /// By how much the cycle counter advances from frame to frame.
  std::uint32_t ticks() const { return std::uint32_t{send_clock_factor} * reduction_ratio; }
  Duration cycle() const { return clock_tick * ticks(); }
  /// After this long without a frame the consumer ends the connection.
  Duration hold_time() const { return cycle() * data_hold_factor; }
};

struct ExpectedSubmodule {
  Subslot address;
  std::uint32_t module_ident = 0;
  std::uint32_t ident = 0;
  std::uint16_t input_size = 0;
  std::uint16_t output_size = 0;
  /// False if the frames leave out its IOPS and IOCS.
  bool has_status = true;

  std::uint16_t size(Direction direction) const {
    return direction == Direction::input ? input_size : output_size;
  }
};

/// The relation that carries alarms, as the controller asks for it.
struct AlarmRelation {
  Duration timeout{};
  std::uint16_t retries = 0;
  /// The controller's endpoint.
  std::uint16_t reference = 0;
};

struct ConnectRequest {
  std::uint16_t type = 0;
  Uuid ar{};
  std::uint16_t session_key = 0;
  MacAddress controller_mac{};
  Uuid controller_object{};
  /// How long the device waits for the next step of the start-up.
  Duration activity_timeout{};
  std::string controller_name;
  std::optional<AlarmRelation> alarms;
  /// Without any, an engineering tool wants access to records only.
  std::vector<Iocr> iocrs;
  std::vector<ExpectedSubmodule> submodules;

  /// Null if none is expected there.
  const ExpectedSubmodule* find(const Subslot& address) const;
};

struct ConnectResponse {
  struct FrameIdChoice {
    IocrType type{};
    std::uint16_t reference = 0;
    std::uint16_t frame_id = 0;
  };

  Uuid ar{};
  MacAddress device_mac{};
  std::vector<FrameIdChoice> frame_ids;
  std::string device_name;
  /// The device's endpoint for alarms.
  std::uint16_t alarm_reference = 0;
  ModuleDiff differences;
};

/// The request or response of a Control or Release call.
struct ControlMessage {
  /// That of the request, in a response too.
  BlockType type{};
  Uuid ar{};
  ModuleDiff differences;

  /// "parameter end".
  std::string_view name() const;
};

/// None if a block is malformed: a part of a configuration would mislead.
std::optional<ConnectRequest> read_connect_request(Reader& blocks);
ConnectResponse read_connect_response(Reader& blocks);
ControlMessage read_control(Reader& blocks);

FieldList connect_fields();

}  // namespace fieldlens::profinet
