#pragma once

#include "fieldlens/model/bus/pi/parameter_table.hpp"

namespace fieldlens::model::pi {

/// Why a record cannot be read or written: Error_Code_1 of DP-V1, which PROFINET took over.
enum class RecordError : std::uint8_t {
  none = 0,
  not_supported = 0xA9,
  invalid_index = 0xB0,
  wrong_length = 0xB1,
  invalid_slot = 0xB2,
  invalid_area = 0xB4,
  /// Also "busy", from a record that is still working on a parameter request.
  state_conflict = 0xB5,
  access_denied = 0xB6,
  out_of_range = 0xB7,
  invalid_parameter = 0xB8,
};

struct RecordResult {
  RecordError error = RecordError::none;
  Bytes data;
};

/// How a device's parameters are reached by records.
enum class RecordStyle : std::uint8_t {
  /// A request is written and the response read back, in PROFIdrive's base mode or as PKW words.
  base_mode,
  pkw,
  /// Each parameter is a record.
  direct,
};

RecordStyle record_style(const Device& device);

/// Serves the records that reach parameters, for one connection.
class ParameterRecords {
 public:
  explicit ParameterRecords(ParameterTable& table) : table_(&table) {}

  /// The response to a request is held back until `ready_at`.
  RecordError write(std::uint16_t slot, std::uint16_t index, ByteView data, Duration ready_at);
  RecordResult read(std::uint16_t slot, std::uint16_t index, Duration now);

 private:
  struct Response {
    Bytes data;
    Duration ready_at{};
  };

  bool takes_requests(std::uint16_t index) const;
  std::optional<Bytes> respond(std::uint16_t index, ByteView request);

  ParameterTable* table_;
  std::map<std::uint16_t, Response> responses_;
};

}  // namespace fieldlens::model::pi
