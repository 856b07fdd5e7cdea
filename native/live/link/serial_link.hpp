#pragma once

#include "live/link/link_address.hpp"

namespace fieldlens::live {

/// PROFIBUS or Modbus telegrams on a serial port.
Result<std::unique_ptr<Link>> open_serial_link(const LinkAddress& address, Use use);

}  // namespace fieldlens::live
