#include "fieldlens/bus/ethercat/tracker/outline.hpp"

#include "fieldlens/bus/ethercat/codec/registers.hpp"

namespace fieldlens::ethercat {
namespace {

constexpr std::uint64_t spreading_factor = 0x9E37'79B9'7F4A'7C15;

/// The rotation brings the high bits to where the next multiplication spreads them.
std::uint64_t mixed(std::uint64_t digest, std::uint64_t word) {
  return std::rotl((digest + word) * spreading_factor, 29);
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
  std::uint64_t requests = 0;
  std::uint64_t indexes = 0;
  std::uint64_t counters = 0;
  unsigned addressings = 0;
  ByteView rest = datagrams;
  while (rest.size() >= datagram_overhead) {
    const DatagramHead head(rest);
    if (head.length() + datagram_overhead > rest.size()) [[unlikely]] {
      break;
    }
    const Datagram datagram = head.whole(rest);
    std::uint64_t request = head.word & ~(DatagramHead::index_bits | DatagramHead::flag_bits);
    if (datagram.counts_slaves() || datagram.offset() == reg::system_time.address) [[unlikely]] {
      note_counter_and_time(rest, outline);
      request &= datagram.counts_slaves() ? ~DatagramHead::slave_bits : UINT64_MAX;
    }
    requests = mixed(requests, request);
    indexes = indexes * spreading_factor + datagram.index;
    counters = counters * spreading_factor + datagram.working_counter;
    addressings |= bit_of(datagram.addressing());
    outline.last_index = datagram.index;
    rest = rest.subspan(datagram.size());
    if (!datagram.more_follow) {
      outline.is_cut_off = false;
      break;
    }
  }
  outline.datagrams = datagrams.first(datagrams.size() - rest.size());
  outline.first_index = outline.datagrams.empty() ? 0 : datagrams[1];
  outline.fingerprint = mixed(requests, indexes);
  outline.shape = mixed(requests, counters);
  outline.processed = counters != 0;
  outline.has_process_data = (addressings & bit_of(Addressing::logical)) != 0;
  outline.presumes_slaves =
      outline.has_process_data || (addressings & bit_of(Addressing::station)) != 0;
  return outline;
}

}  // namespace fieldlens::ethercat
