#include "fieldlens/net/can.hpp"

#include "fieldlens/net/fields.hpp"

namespace fieldlens::net {
namespace {

/// Versions of libpcap disagree on the identifier's byte order. A standard identifier above 0x7FF
/// shows that the expected one is wrong.
ByteOrder identifier_order(ByteView frame, ByteOrder expected) {
  const auto possible = [&](ByteOrder order) {
    const std::uint32_t word = Reader(frame).u32(order);
    return (word & (socketcan::extended_flag | socketcan::error_flag)) != 0 ||
           (word & socketcan::extended_id_mask) <= socketcan::standard_id_mask;
  };
  const ByteOrder other = expected == ByteOrder::big ? ByteOrder::little : ByteOrder::big;
  return !possible(expected) && possible(other) ? other : expected;
}

}  // namespace

void read_can(Reader& in, ByteOrder order, Packet& packet) {
  const auto group = in.group(field::can);
  const std::uint32_t word = in.u32(identifier_order(in.rest(), order), field::can_word);
  const bool error = in.flag(field::can_error, word);
  if (!error) {
    packet.can = {.id = in.bits(field::can_id, word),
                  .extended = in.flag(field::can_extended, word),
                  .remote = in.flag(field::can_remote, word)};
    group.describe("0x{:03X}", packet.can.id);
  }
  const std::uint8_t length = in.u8(field::can_length);
  in.skip(3);  // The FD flags cannot be trusted: old kernels left this padding uninitialised.
  packet.can.fd = in.remaining() > socketcan::classic_data_size;
  packet.payload = in.bytes(packet.can.remote ? 0 : length, field::can_data);
  if (in.ok()) {
    packet.carrier = error ? Carrier::can_error : Carrier::can;
  }
}

}  // namespace fieldlens::net
