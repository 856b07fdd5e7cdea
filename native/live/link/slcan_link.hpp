#pragma once

#include "live/link/link_address.hpp"

namespace fieldlens::live {

/// CAN frames through a serial adapter that speaks the LAWICEL protocol.
Result<std::unique_ptr<Link>> open_slcan_link(const LinkAddress& address, Use use);

}  // namespace fieldlens::live
