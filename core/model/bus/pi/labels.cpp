#include "fieldlens/model/bus/pi/labels.hpp"

#include "fieldlens/model/bus/pi/channel.hpp"
#include "fieldlens/wire/writer.hpp"

namespace fieldlens::model::pi {
namespace {

/// I&M4 holds a signature; the others hold text.
constexpr unsigned signature_record = 4;

Bytes type_plate(const Device& device, std::size_t further_records) {
  constexpr std::uint16_t profidrive_profile = 0x3A00;
  constexpr std::uint16_t version = 0x0101;
  const Identity& identity = device.identity();
  const std::uint32_t revision = identity.revision.value_or(0);
  Writer out;
  out.be16(identity.vendor_id.value_or(0));
  // The product's name stands in for its order number.
  out.text(identity.name.value_or(""), 20, ' ').text(identity.serial_number.value_or(""), 16, ' ');
  out.be16(revision).text("V").u8(revision).u8(0).u8(0).be16(0);
  out.be16(offers_profidrive(device) ? profidrive_profile : 0).be16(0).be16(version);
  return out.be16((2U << further_records) - 2).take();
}

}  // namespace

Labels::Labels(const Device& device, std::initializer_list<std::size_t> sizes)
    : records_{type_plate(device, sizes.size())} {
  for (const std::size_t size : sizes) {
    const std::uint8_t blank = records_.size() == signature_record ? 0 : ' ';
    records_.emplace_back(size, blank);
  }
}

RecordResult Labels::read(unsigned number) const {
  if (number >= records_.size()) {
    return {RecordError::invalid_index};
  }
  return {.data = records_[number]};
}

RecordError Labels::write(unsigned number, ByteView body) {
  if (number >= records_.size()) {
    return RecordError::invalid_index;
  }
  if (number == 0) {
    return RecordError::access_denied;
  }
  if (body.size() != records_[number].size()) {
    return RecordError::wrong_length;
  }
  records_[number].assign(body.begin(), body.end());
  return RecordError::none;
}

}  // namespace fieldlens::model::pi
