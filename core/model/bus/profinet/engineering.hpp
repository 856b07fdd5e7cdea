#pragma once

#include "fieldlens/model/bus/profinet/modules.hpp"

namespace fieldlens::model::profinet {

/// The Connect request that an engineering tool would work out for these submodules. The cycle is
/// rounded up to a power of two in ms. `session` tells a controller's connections to a node apart.
pn::ConnectRequest plan_connection(const Assembly& assembly, Duration cycle,
                                   const MacAddress& controller, std::uint8_t node,
                                   std::uint16_t session);

}  // namespace fieldlens::model::profinet
