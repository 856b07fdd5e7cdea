#pragma once

#include "fieldlens/bus/common/bus.hpp"

namespace fieldlens {

/// Every bus, in the order of their ids.
std::span<const Bus* const> buses();

/// Null if there is none of that id.
const Bus* find_bus(std::string_view id);

/// Every field that a frame's tree may hold.
FieldList all_fields();

}  // namespace fieldlens
