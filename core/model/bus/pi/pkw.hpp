#pragma once

#include "fieldlens/model/bus/pi/parameter_table.hpp"
#include "fieldlens/model/station/program.hpp"
#include "fieldlens/profile/profidrive/pkw.hpp"

namespace fieldlens::model::pi {

/// Carries out an order to the drive `axis`.
profidrive::Pkw answer_order(const profidrive::Pkw& order, std::uint32_t axis,
                             ParameterTable& table);

/// None if the four words cannot express the request.
std::optional<profidrive::Pkw> order_for(const ParameterRequest& request);

Bytes bytes_of(const profidrive::Pkw& pkw);
profidrive::Pkw pkw_in(ByteView data, Direction direction);

}  // namespace fieldlens::model::pi
