#include "bus/ethercat/line.hpp"

namespace fieldlens::ethercat::test {
namespace {

constexpr std::uint16_t mailbox_size = 32;
constexpr std::uint8_t coe_type = 3;

Bytes filled(Bytes message) {
  message.resize(mailbox_size);
  return message;
}

}  // namespace

Bytes le(std::uint64_t value, std::size_t size) {
  Bytes bytes;
  put(bytes, value, size, ByteOrder::little);
  return bytes;
}

Bytes operator+(Bytes left, const Bytes& right) {
  append(left, right);
  return left;
}

FrameNumber Line::frame(const std::vector<Exchange>& datagrams, bool returning) {
  Bytes body;
  for (const Exchange& datagram : datagrams) {
    const bool counted = returning && Datagram{.command = datagram.command}.counts_slaves();
    const Bytes& data = returning ? datagram.returned : datagram.sent;
    const std::size_t more = &datagram == &datagrams.back() ? 0 : 0x8000;
    append(body, Bytes{static_cast<std::uint8_t>(datagram.command), index_} +
                     le(datagram.address + (counted ? slaves : 0), 2) +
                     le(datagram.address >> 16, 2) + le(data.size() | more, 4) + data +
                     le(returning ? datagram.working_counter : 0, 2));
  }
  body = le(0x1000 | body.size(), 2) + body;
  if (view.over_udp) {
    return capture_.udp({1, ether_type}, {2, ether_type}, body);
  }
  const Bytes source = le(view.master_mac | (returning ? returning_mark : 0), 6);
  return capture_.frame(from_hex("ffffffffffff") + source + from_hex("88a4") + body);
}

FrameNumber Line::exchange(const std::vector<Exchange>& datagrams) {
  using namespace std::chrono_literals;
  ++index_;
  FrameNumber number = 0;
  if (view.outgoing) {
    number = frame(datagrams, false);
    wait(-1ms);
  }
  wait(10us);
  if (view.returning) {
    number = frame(datagrams, true);
    wait(-1ms);
  }
  wait(990us);
  return number;
}

FrameNumber Line::write(std::uint16_t offset, const Bytes& data, std::uint16_t working_counter) {
  return exchange({{Command::fpwr, at(station, offset), data, data, working_counter}});
}

FrameNumber Line::read(std::uint16_t offset, const Bytes& data, std::uint16_t working_counter) {
  return exchange(
      {{Command::fprd, at(station, offset), Bytes(data.size()), data, working_counter}});
}

FrameNumber Line::broadcast_status(std::uint16_t status) {
  return exchange({{Command::brd, at(0, 0x0130), Bytes(2), le(status, 2), slaves}});
}

FrameNumber Line::request(AlState state, bool acknowledge) {
  return write(0x0120, le(static_cast<std::uint8_t>(state) | (acknowledge ? 0x10 : 0), 2));
}

FrameNumber Line::status(AlState state, std::uint16_t code) {
  return read(0x0130,
              le(static_cast<std::uint8_t>(state) | (code != 0 ? 0x10 : 0), 4) + le(code, 2));
}

FrameNumber Line::reach(AlState state) {
  request(state);
  return status(state);
}

FrameNumber Line::sync_manager(std::size_t n, std::uint16_t start, std::uint16_t length,
                               std::uint8_t control, bool enabled) {
  return write(static_cast<std::uint16_t>(0x0800 + 8 * n),
               le(start, 2) + le(length, 2) + le(control, 2) + le(enabled ? 1 : 0, 2));
}

FrameNumber Line::fmmu(std::size_t n, std::uint32_t first_bit, std::uint32_t bits,
                       std::uint16_t physical, bool writes) {
  const std::uint32_t last_bit = first_bit + bits - 1;
  return write(static_cast<std::uint16_t>(0x0600 + 16 * n),
               le(first_bit / 8, 4) + le(last_bit / 8 - first_bit / 8 + 1, 2) +
                   le(first_bit % 8, 1) + le(last_bit % 8, 1) + le(physical, 3) +
                   le(writes ? 2 : 1, 1) + le(1, 4));
}

FrameNumber Line::eeprom(std::uint16_t word, const Bytes& content) {
  FrameNumber number = 0;
  for (std::size_t offset = 0; offset < content.size(); offset += 4) {
    write(0x0502, le(0x0100, 2) + le(word + offset / 2, 4));
    number = read(0x0508, le(load(slice(content, offset, 4), ByteOrder::little), 4));
  }
  return number;
}

Bytes Line::message(std::uint8_t type, const Bytes& content, bool repeat) {
  if (!repeat) {
    counter_ = static_cast<std::uint8_t>(counter_ % 7 + 1);
  }
  return le(content.size(), 5) + le(counter_ << 4 | type, 1) + content;
}

FrameNumber Line::to_mailbox(std::string_view coe) {
  return write(0x1000, filled(message(coe_type, from_hex(coe))));
}

FrameNumber Line::from_mailbox(std::string_view coe, bool repeat) {
  return read(0x1080, filled(message(coe_type, from_hex(coe), repeat)));
}

FrameNumber Line::sdo_write(std::uint16_t index, std::uint8_t subindex, const Bytes& value) {
  const Bytes object = le(index, 2) + le(subindex, 1);
  const Bytes command = le(0x23 | (4 - value.size()) << 2, 1);
  write(0x1000, filled(message(
                    coe_type, le(0x2000, 2) + command + object + value + Bytes(4 - value.size()))));
  return read(0x1080, filled(message(coe_type, from_hex("0030 60") + object + Bytes(4))));
}

void Line::address_slaves() {
  exchange({{Command::brd, 0, Bytes(1), Bytes(1), slaves}});
  for (std::uint16_t position = 0; position < slaves; ++position) {
    const Bytes address = le(first + position, 2);
    exchange(
        {{Command::apwr, at(static_cast<std::uint16_t>(-position), 0x0010), address, address}});
  }
}

void Line::open_mailboxes() {
  sync_manager(0, 0x1000, mailbox_size, 0x26);
  sync_manager(1, 0x1080, mailbox_size, 0x22);
  reach(AlState::pre_op);
}

void Line::map_drive() {
  const auto map = [&](std::uint16_t assignment, std::uint16_t pdo, std::uint32_t word,
                       std::uint32_t velocity) {
    sdo_write(pdo, 1, le(word, 4));
    sdo_write(pdo, 2, le(velocity, 4));
    sdo_write(pdo, 0, le(2, 1));
    sdo_write(assignment, 1, le(pdo, 2));
    sdo_write(assignment, 0, le(1, 1));
  };
  map(0x1C12, 0x1600, 0x6040'0010, 0x6042'0010);
  map(0x1C13, 0x1A00, 0x6041'0010, 0x6044'0010);
}

void Line::set_drive_channels() {
  const std::uint32_t first_bit = 64U * (station - first);
  sync_manager(2, 0x1100, 4, 0x64);
  sync_manager(3, 0x1400, 4, 0x20);
  fmmu(0, first_bit, 32, 0x1100, true);
  fmmu(1, first_bit + 32, 32, 0x1400, false);
}

void Line::configure_drives() {
  address_slaves();
  for (station = first; station < first + slaves; ++station) {
    open_mailboxes();
    map_drive();
    set_drive_channels();
  }
  station = first;
}

void Line::start_drives() {
  configure_drives();
  for (const AlState state : {AlState::safe_op, AlState::op}) {
    for (station = first; station < first + slaves; ++station) {
      reach(state);
    }
  }
  station = first;
}

Exchange Line::cycle_of(std::uint16_t control, std::uint16_t status) const {
  Exchange cycle{.command = Command::lrw,
                 .working_counter = static_cast<std::uint16_t>(3 * slaves)};
  for (std::uint16_t slave = 0; slave < slaves; ++slave) {
    append(cycle.sent, le(control, 2) + le(500, 2) + Bytes(4));
    append(cycle.returned, le(control, 2) + le(500, 2) + le(status, 2) + Bytes(2));
  }
  return cycle;
}

FrameNumber Line::cycles(int count, std::optional<std::uint16_t> working_counter) {
  Exchange cycle = cycle_of(0x0006, 0x0231);
  cycle.working_counter = working_counter.value_or(cycle.working_counter);
  FrameNumber number = 0;
  while (count-- > 0) {
    number = exchange({cycle});
  }
  return number;
}

}  // namespace fieldlens::ethercat::test
