#include "fieldlens/capture/pcap.hpp"

#include "fieldlens/wire/reader.hpp"

namespace fieldlens::capture {
namespace {

constexpr std::uint32_t microsecond_magic = 0xA1B2C3D4;
constexpr std::uint32_t nanosecond_magic = 0xA1B23C4D;

bool has_pcap_magic(ByteView head, ByteOrder order) {
  const std::uint32_t magic = Reader(head).u32(order);
  return magic == microsecond_magic || magic == nanosecond_magic;
}

[[gnu::flatten]] std::array<std::uint32_t, 4> read_record_header(ByteView bytes, ByteOrder order) {
  Reader in(bytes);
  return {in.u32(order), in.u32(order), in.u32(order), in.u32(order)};
}

}  // namespace

bool PcapReader::recognises(ByteView head) {
  return has_pcap_magic(head, ByteOrder::little) || has_pcap_magic(head, ByteOrder::big);
}

std::size_t PcapReader::read_file_header(ByteView bytes) {
  constexpr std::size_t size = 24;
  if (bytes.size() >= size) {
    order_ = has_pcap_magic(bytes, ByteOrder::little) ? ByteOrder::little : ByteOrder::big;
    Reader in(bytes);
    nanoseconds_per_tick_ = in.u32(order_) == nanosecond_magic ? 1 : 1000;
    in.skip(16);  // Version, time zone, accuracy and snapshot length.
    link_ = static_cast<LinkType>(in.u32(order_) & 0xFFFF);
  }
  return size;
}

[[gnu::flatten]] std::size_t PcapReader::read_block(ByteView bytes, Output& out) {
  constexpr std::size_t header_size = 16;
  if (!link_) {
    return read_file_header(bytes);
  }
  if (bytes.size() < header_size) {
    return header_size;
  }
  const auto [whole_seconds, ticks, captured_length, original_length] =
      read_record_header(bytes, order_);
  if (captured_length > largest_record) {
    give_up(out, fmt::format("a record claims to be {} bytes long", captured_length));
    return header_size;
  }
  if (whole_seconds == 0 && ticks == 0 && captured_length == 0 && original_length == 0) {
    give_up(out, "a record is all zeros, as when a recording was not closed");
    return header_size;
  }
  if (captured_length <= bytes.size() - header_size) {
    out.emit_packet({.time = time_stamp(whole_seconds, ticks * nanoseconds_per_tick_),
                     .link = *link_,
                     .bytes = bytes.subspan(header_size, captured_length),
                     .original_length = original_length});
  }
  return header_size + captured_length;
}

}  // namespace fieldlens::capture
