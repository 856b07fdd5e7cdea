#include "fieldlens/device/device_type.hpp"

namespace fieldlens {
namespace {

/// Moves a part of a big-endian value to the bytes that hold it. One that crosses a byte boundary
/// is widened to whole bytes.
void mirror_part(Signal& part, std::uint32_t value_bits) {
  const std::uint32_t first_byte = part.bit_offset / 8;
  const std::uint32_t end_byte = (part.bit_offset + part.bit_length + 7) / 8;
  if (8 * end_byte > value_bits) {
    return;
  }
  if (end_byte - first_byte > 1) {
    part.bit_offset = 0;
    part.bit_length = 8 * (end_byte - first_byte);
    part.order = ByteOrder::big;
  }
  part.bit_offset = value_bits - 8 * end_byte + part.bit_offset % 8;
}

}  // namespace

std::vector<Signal> ParameterDefinition::signals_at(Direction direction, std::uint32_t bit_offset,
                                                    std::uint32_t bit_length,
                                                    ByteOrder order) const {
  if (parts[0].empty() && parts[1].empty()) {
    return {{quantity, bit_offset, bit_length, order}};
  }
  std::vector<Signal> signals = parts[static_cast<std::size_t>(direction)];
  for (Signal& signal : signals) {
    if (order == ByteOrder::big) {
      mirror_part(signal, bit_length);
    }
    signal.bit_offset += bit_offset;
  }
  return signals;
}

const DeviceType& DeviceType::unknown() {
  static const DeviceType type;
  return type;
}

const DeviceDirectory& DeviceDirectory::empty() {
  static const DeviceDirectory directory;
  return directory;
}

}  // namespace fieldlens
