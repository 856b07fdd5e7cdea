#pragma once

#include <array>

#include "fieldlens/wire/reader.hpp"

// The EtherCAT frame and its datagrams (ETG.1000.4).

namespace fieldlens::ethercat {

/// Also the UDP port.
constexpr std::uint16_t ether_type = 0x88A4;
/// Slaves set this bit in the first byte of the source MAC address.
constexpr std::uint8_t returning_mark = 0x02;
constexpr std::size_t longest_datagram = 0x7FF;
/// The header and the working counter.
constexpr std::size_t datagram_overhead = 12;

enum class FrameType : std::uint8_t {
  datagrams = 1,
  ads = 2,
  raw_io = 3,
  network_variables = 4,
  mailbox = 5,
};

struct FrameHeader {
  std::uint16_t length = 0;
  FrameType type{};
};

enum class Command : std::uint8_t {
  nop,
  aprd,
  apwr,
  aprw,
  fprd,
  fpwr,
  fprw,
  brd,
  bwr,
  brw,
  lrd,
  lwr,
  lrw,
  armw,
  frmw,
};

/// Each is a bit, so that those of a whole frame make one number.
enum class Addressing : std::uint8_t {
  none = 0,
  position = 1,
  station = 2,
  broadcast = 4,
  logical = 8
};

constexpr unsigned bit_of(Addressing addressing) {
  return static_cast<unsigned>(addressing);
}

/// What a command does at the slave it addresses.
struct CommandTraits {
  std::string_view name;
  Addressing addressing = Addressing::none;
  bool reads = false;
  bool writes = false;
};

/// By command number. With ARMW and FRMW, the slaves that are not addressed write what was read.
inline constexpr auto command_traits = std::to_array<CommandTraits>({
    {"NOP"},
    {"APRD", Addressing::position, true, false},
    {"APWR", Addressing::position, false, true},
    {"APRW", Addressing::position, true, true},
    {"FPRD", Addressing::station, true, false},
    {"FPWR", Addressing::station, false, true},
    {"FPRW", Addressing::station, true, true},
    {"BRD", Addressing::broadcast, true, false},
    {"BWR", Addressing::broadcast, false, true},
    {"BRW", Addressing::broadcast, true, true},
    {"LRD", Addressing::logical, true, false},
    {"LWR", Addressing::logical, false, true},
    {"LRW", Addressing::logical, true, true},
    {"ARMW", Addressing::position, true, false},
    {"FRMW", Addressing::station, true, false},
    {"Unknown command"},
});

constexpr const CommandTraits& traits_of(Command command) {
  return command_traits[std::min(static_cast<std::size_t>(command), command_traits.size() - 1)];
}

/// By command number, for all that a byte can hold.
inline constexpr auto command_addressing = [] {
  std::array<Addressing, 256> table{};
  for (std::size_t number = 0; number < table.size(); ++number) {
    table[number] = traits_of(static_cast<Command>(number)).addressing;
  }
  return table;
}();

struct Datagram {
  Command command{};
  /// The master's own tag, by which it knows the datagram again.
  std::uint8_t index = 0;
  /// A logical address, or ADP in the low half and ADO in the high.
  std::uint32_t address = 0;
  bool more_follow = false;
  ByteView data;
  std::uint16_t working_counter = 0;

  const CommandTraits& traits() const { return traits_of(command); }
  Addressing addressing() const { return command_addressing[static_cast<std::uint8_t>(command)]; }
  std::size_t size() const { return data.size() + datagram_overhead; }
  /// ADP: a station address, or a negated position.
  std::uint16_t slave() const { return static_cast<std::uint16_t>(address); }
  /// ADO: an address in the slave's memory.
  std::uint16_t offset() const { return static_cast<std::uint16_t>(address >> 16); }
  /// Whether each slave on the way adds one to ADP.
  bool counts_slaves() const {
    return (bit_of(addressing()) &
            (bit_of(Addressing::position) | bit_of(Addressing::broadcast))) != 0;
  }
};

/// The first eight bytes of a datagram as one number: command, index, address, length and flags.
struct DatagramHead {
  static constexpr std::uint64_t index_bits = 0xFF00;
  static constexpr std::uint64_t slave_bits = 0xFFFF'0000;
  static constexpr std::uint64_t flag_bits = 0xF800'0000'0000'0000;

  /// There must be `datagram_overhead` bytes.
  explicit DatagramHead(ByteView bytes) : word(load_as<std::uint64_t>(bytes, ByteOrder::little)) {}

  std::size_t length() const { return word >> 48 & longest_datagram; }

  /// What `read_datagram` gives, in a tenth of the steps. `bytes` must hold all of it.
  Datagram whole(ByteView bytes) const {
    constexpr std::size_t header_size = 10;
    return {.command = static_cast<Command>(word & 0xFF),
            .index = static_cast<std::uint8_t>(word >> 8),
            .address = static_cast<std::uint32_t>(word >> 16),
            .more_follow = word >> 63 != 0,
            .data = bytes.subspan(header_size, length()),
            .working_counter =
                load_as<std::uint16_t>(bytes.subspan(header_size + length()), ByteOrder::little)};
  }

  std::uint64_t word;
};

/// Takes the first datagram off `bytes`, which must hold all of it.
inline Datagram take_datagram(ByteView& bytes) {
  const Datagram datagram = DatagramHead(bytes).whole(bytes);
  bytes = bytes.subspan(datagram.size());
  return datagram;
}

FrameHeader read_frame_header(Reader& in);
Datagram read_datagram(Reader& in);
std::string_view to_string(FrameType type);

namespace field {
inline constexpr Field frame{"ecat", "EtherCAT", Format::group};
inline constexpr Field datagram{"ecat.sub", "Datagram", Format::group};
inline constexpr Field returning{"ecat.returning", "On its way back to the master", Format::flag};
inline constexpr Field sent_in{"ecat.sent_in", "Sent in frame"};
inline constexpr Field position{"ecat.position", "Position of the slave"};
inline constexpr Field expected_counter{"ecat.expected_cnt", "Expected working counter"};
}  // namespace field

FieldList datagram_fields();

}  // namespace fieldlens::ethercat
