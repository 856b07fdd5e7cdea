#pragma once

#include "live/os/descriptor.hpp"

namespace fieldlens::live::os {

enum class Parity : char { none = 'N', even = 'E', odd = 'O' };

struct SerialFormat {
  /// Any rate that the port can divide its clock to: PROFIBUS's 45450, 93750 and 187500 too.
  std::uint32_t baud = 19200;
  std::uint8_t data_bits = 8;
  Parity parity = Parity::even;
  std::uint8_t stop_bits = 1;

  Duration character_time() const {
    const int bits = 1 + data_bits + (parity == Parity::none ? 0 : 1) + stop_bits;
    return Duration(std::chrono::seconds(bits)) / baud;
  }
};

/// Raw, with no echo and no flow control. Unless `writable`, nothing can be sent through it.
Result<Descriptor> open_serial_port(const std::string& path, const SerialFormat& format,
                                    bool writable);

/// The paths of the USB serial adapters that are plugged in.
std::vector<std::string> serial_ports();

}  // namespace fieldlens::live::os
