#include "fieldlens/bus/common/bus.hpp"

namespace fieldlens {

std::optional<Medium> medium_of(const Packet& packet) {
  switch (packet.carrier) {
    case Carrier::ethernet:
    case Carrier::udp:
      return Medium::ethernet;
    case Carrier::can:
      return Medium::can;
    case Carrier::can_error:
    case Carrier::none:
      break;
  }
  return std::nullopt;
}

}  // namespace fieldlens
