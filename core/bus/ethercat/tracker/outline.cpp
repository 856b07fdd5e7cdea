#include "fieldlens/bus/ethercat/tracker/outline.hpp"

#include "fieldlens/bus/ethercat/codec/registers.hpp"

namespace fieldlens::ethercat {
namespace {

/// All of a datagram that slaves leave alone.
std::uint64_t unchanging_part(const Datagram& datagram) {
  const std::uint64_t address = datagram.counts_slaves() ? datagram.offset() : datagram.address;
  return address << 32 | datagram.data.size() << 16 | std::uint64_t{datagram.index} << 8 |
         static_cast<std::uint8_t>(datagram.command);
}

bool tells_system_time(const Datagram& datagram) {
  const CommandTraits& traits = datagram.traits();
  return datagram.offset() == reg::system_time.address &&
         traits.addressing != Addressing::logical && traits.addressing != Addressing::broadcast &&
         !traits.writes && datagram.working_counter != 0 && datagram.data.size() >= 4;
}

}  // namespace

[[gnu::flatten]] Outline outline_of(ByteView datagrams, std::vector<Datagram>& room) {
  Outline outline;
  std::uint64_t fingerprint = 0;
  std::size_t size = 0;
  unsigned counters = 0;
  if (const std::size_t most = datagrams.size() / datagram_overhead; room.size() < most) {
    room.resize(most);
  }
  auto next = room.begin();
  Reader in(datagrams);
  for (bool more = true; more && in.remaining() >= datagram_overhead;) {
    const Datagram datagram = read_datagram(in);
    if (!in.ok()) {
      break;
    }
    *next++ = datagram;
    size += datagram.size();
    more = datagram.more_follow;
    fingerprint = fingerprint * 0x100'0000'01B3 + unchanging_part(datagram);
    counters |= datagram.working_counter;
    if (datagram.counts_slaves()) {
      outline.counter = outline.counter.value_or(datagram.slave());
      if (datagram.traits().addressing == Addressing::broadcast) {
        outline.broadcast_counter = outline.broadcast_counter.value_or(datagram.slave());
      }
    } else if (datagram.traits().addressing != Addressing::none) {
      outline.presumes_slaves = true;
    }
    if (tells_system_time(datagram)) [[unlikely]] {
      outline.system_time = load(datagram.data, ByteOrder::little);
    }
  }
  outline.datagrams = {room.data(), static_cast<std::size_t>(next - room.begin())};
  outline.size = size;
  outline.fingerprint = fingerprint;
  outline.processed = counters != 0;
  return outline;
}

}  // namespace fieldlens::ethercat
