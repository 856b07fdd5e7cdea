#pragma once

#include "fieldlens/model/bus/pi/parameter_table.hpp"
#include "fieldlens/model/station/program.hpp"

namespace fieldlens::model::pi {

/// The most that a record of base-mode parameter access holds.
constexpr std::size_t longest_parameter_record = 240;

/// Carries out a request and returns the response. None if the record is cut short.
std::optional<Bytes> respond_in_base_mode(ByteView record, ParameterTable& table);

Bytes base_mode_request(const ParameterRequest& request, std::uint8_t reference);

}  // namespace fieldlens::model::pi
