#pragma once

#include <vector>

#include "fieldlens/bus/ethercat/codec/al_status.hpp"
#include "fieldlens/bus/ethercat/codec/datagram.hpp"
#include "support/capture_builder.hpp"

namespace fieldlens::ethercat::test {

using namespace fieldlens::test;

using Frames = std::vector<FrameNumber>;
using Values = std::vector<double>;

constexpr std::string_view first_id = "ethercat/0x1001";
constexpr std::string_view second_id = "ethercat/0x1002";

/// A datagram as it leaves the master, and what the slaves make of it.
struct Exchange {
  Command command{};
  std::uint32_t address = 0;
  Bytes sent;
  Bytes returned;
  std::uint16_t working_counter = 1;
};

/// The two ends of a datagram's address.
constexpr std::uint32_t at(std::uint16_t slave, std::uint16_t offset) {
  return std::uint32_t{offset} << 16 | slave;
}

Bytes le(std::uint64_t value, std::size_t size);
Bytes operator+(Bytes left, const Bytes& right);

/// Scripts a master and its slaves. The slaves have the station addresses 0x1001, 0x1002, ….
///
/// Each step returns the number of its last returning frame. Steps are a millisecond apart.
class Line {
 public:
  static constexpr std::uint16_t first = 0x1001;
  static constexpr std::uint16_t second = 0x1002;

  /// How the capture sees the frames.
  struct View {
    bool outgoing = true;
    bool returning = true;
    bool over_udp = false;
    /// The first byte of the master's MAC address.
    std::uint8_t master_mac = 0x00;
  };

  View view;
  std::uint16_t slaves = 1;
  /// The slave that the steps below address.
  std::uint16_t station = first;

  FrameNumber exchange(const std::vector<Exchange>& datagrams);
  FrameNumber write(std::uint16_t offset, const Bytes& data, std::uint16_t working_counter = 1);
  FrameNumber read(std::uint16_t offset, const Bytes& data, std::uint16_t working_counter = 1);
  FrameNumber broadcast_status(std::uint16_t status);
  FrameNumber request(AlState state, bool acknowledge = false);
  /// A code other than 0 sets the error flag.
  FrameNumber status(AlState state, std::uint16_t code = 0);
  FrameNumber reach(AlState state);
  FrameNumber sync_manager(std::size_t n, std::uint16_t start, std::uint16_t length,
                           std::uint8_t control, bool enabled = true);
  FrameNumber fmmu(std::size_t n, std::uint32_t first_bit, std::uint32_t bits,
                   std::uint16_t physical, bool writes);
  FrameNumber eeprom(std::uint16_t word, const Bytes& content);

  /// A mailbox message with the next counter, or with `repeat` the last one again.
  Bytes message(std::uint8_t type, const Bytes& content, bool repeat = false);
  FrameNumber to_mailbox(std::string_view coe);
  FrameNumber from_mailbox(std::string_view coe, bool repeat = false);
  FrameNumber sdo_write(std::uint16_t index, std::uint8_t subindex, const Bytes& value);

  /// Gives out the station addresses.
  void address_slaves();
  /// Sets the mailboxes and goes to PRE-OP.
  void open_mailboxes();
  /// Maps control word and target velocity, status word and actual velocity: four bytes each way.
  void map_drive();
  /// Sets sync managers 2 and 3 and their FMMUs. Slave n has outputs at 8n and inputs at 8n + 4.
  void set_drive_channels();
  /// All of the above for each slave, up to PRE-OP or to OP.
  void configure_drives();
  void start_drives();
  /// One LRW in which all drives have the same words.
  Exchange cycle_of(std::uint16_t control, std::uint16_t status) const;
  FrameNumber cycles(int count, std::optional<std::uint16_t> working_counter = {});

  void wait(Duration pause) { capture_.wait(pause); }
  CaptureBuilder& capture() { return capture_; }
  const Bytes& bytes() const { return capture_.bytes(); }

 private:
  FrameNumber frame(const std::vector<Exchange>& datagrams, bool returning);

  CaptureBuilder capture_;
  std::uint8_t index_ = 0;
  std::uint8_t counter_ = 0;
};

}  // namespace fieldlens::ethercat::test
