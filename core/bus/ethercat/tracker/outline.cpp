#include "fieldlens/bus/ethercat/tracker/outline.hpp"

#include "fieldlens/bus/ethercat/codec/registers.hpp"

namespace fieldlens::ethercat {
namespace {

/// The rotation brings the high bits to where the next multiplication spreads them.
std::uint64_t mixed(std::uint64_t digest, std::uint64_t word) {
  return std::rotl((digest + word) * 0x9E37'79B9'7F4A'7C15, 29);
}

constexpr unsigned bit_of(Addressing addressing) {
  return 1U << static_cast<unsigned>(addressing);
}

[[gnu::noinline]] void note_counter_and_time(ByteView bytes, Outline& outline) {
  const Datagram datagram = take_datagram(bytes);
  const Addressing addressing = datagram.addressing();
  if (datagram.counts_slaves() && !outline.counter) {
    outline.counter = datagram.slave();
  }
  if (addressing == Addressing::broadcast && !outline.broadcast_counter) {
    outline.broadcast_counter = datagram.slave();
  }
  if (datagram.offset() == reg::system_time.address && addressing != Addressing::logical &&
      addressing != Addressing::broadcast && !datagram.traits().writes &&
      datagram.working_counter != 0 && datagram.data.size() >= 4) {
    outline.system_time = load(datagram.data, ByteOrder::little);
  }
}

}  // namespace

Outline outline_of(ByteView datagrams) {
  Outline outline;
  std::uint64_t fingerprint = 0;
  std::uint64_t shape = 0;
  std::uint64_t last_head = 0;
  unsigned counters = 0;
  unsigned addressings = 0;
  ByteView rest = datagrams;
  while (rest.size() >= datagram_overhead) {
    const DatagramHead head(rest);
    if (head.length() + datagram_overhead > rest.size()) {
      break;
    }
    const Datagram datagram = head.whole(rest);
    std::uint64_t unchanging = head.word & ~DatagramHead::flag_bits;
    if (datagram.counts_slaves() || datagram.offset() == reg::system_time.address) [[unlikely]] {
      note_counter_and_time(rest, outline);
      unchanging &= datagram.counts_slaves() ? ~DatagramHead::slave_bits : UINT64_MAX;
    }
    fingerprint = mixed(fingerprint, unchanging);
    shape = mixed(shape, head.word | DatagramHead::index_bits) + datagram.working_counter;
    counters |= datagram.working_counter;
    addressings |= bit_of(datagram.addressing());
    last_head = head.word;
    rest = rest.subspan(datagram.size());
    if (!datagram.more_follow) {
      outline.is_cut_off = false;
      break;
    }
  }
  outline.datagrams = datagrams.first(datagrams.size() - rest.size());
  outline.first_index = outline.datagrams.empty() ? 0 : datagrams[1];
  outline.last_index = static_cast<std::uint8_t>(last_head >> 8);
  outline.fingerprint = fingerprint;
  outline.shape = shape;
  outline.processed = counters != 0;
  outline.has_process_data = (addressings & bit_of(Addressing::logical)) != 0;
  outline.presumes_slaves =
      outline.has_process_data || (addressings & bit_of(Addressing::station)) != 0;
  return outline;
}

}  // namespace fieldlens::ethercat
