#include "fieldlens/bus/cip/identity.hpp"

#include "fieldlens/bus/cip/fields.hpp"
#include "fieldlens/wire/text.hpp"

namespace fieldlens::cip {
namespace {

std::uint16_t read_device_status(Reader& in, const Field& named) {
  const std::uint16_t status = in.le16(named);
  for (const Field* bit :
       {&field::owned, &field::configured, &field::minor_recoverable, &field::minor_unrecoverable,
        &field::major_recoverable, &field::major_unrecoverable}) {
    in.flag(*bit, status);
  }
  return status;
}

}  // namespace

Identity IdentityObject::identity() const {
  Identity known{.vendor_id = vendor, .product_id = product_code, .revision = revision};
  if (product_name && !product_name->empty()) {
    known.name = product_name;
  }
  if (serial_number) {
    known.serial_number = fmt::format("0x{:08X}", *serial_number);
  }
  return known;
}

const IdentityFields& identity_fields() {
  static constexpr IdentityFields fields{
      &field::vendor,        &field::device_type,   &field::product_code, &field::revision,
      &field::device_status, &field::serial_number, &field::product_name};
  return fields;
}

IdentityObject read_identity(Reader& in, std::uint32_t first, std::uint32_t last,
                             const IdentityFields& fields) {
  const auto wanted = [&](std::uint32_t attribute) {
    return first <= attribute && attribute <= last;
  };
  IdentityObject read;
  if (wanted(1)) {
    read.vendor = in.le16(*fields[0]);
  }
  if (wanted(2)) {
    read.device_type = in.le16(*fields[1]);
  }
  if (wanted(3)) {
    read.product_code = in.le16(*fields[2]);
  }
  if (wanted(4)) {
    read.revision = in.be16(*fields[3]);
  }
  if (wanted(5)) {
    read.status = read_device_status(in, *fields[4]);
  }
  if (wanted(6)) {
    read.serial_number = in.le32(*fields[5]);
  }
  if (wanted(7)) {
    const std::size_t size = in.u8();
    read.product_name = printable(as_text(in.bytes(size, *fields[6])));
  }
  return in.ok() ? read : IdentityObject{};
}

}  // namespace fieldlens::cip
