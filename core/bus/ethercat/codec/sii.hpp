#pragma once

#include <optional>
#include <string>
#include <vector>

#include "fieldlens/bus/dictionary/mapping.hpp"

// The Slave Information Interface: the content of a slave's EEPROM (ETG.2010).

namespace fieldlens::ethercat {

/// Addresses in words.
namespace sii_word {
constexpr std::size_t vendor_id = 0x08;
constexpr std::size_t product_code = 0x0A;
constexpr std::size_t revision = 0x0C;
constexpr std::size_t serial_number = 0x0E;
/// Each is an address and then a size.
constexpr std::size_t receive_mailbox = 0x18;
constexpr std::size_t send_mailbox = 0x1A;
constexpr std::size_t first_category = 0x40;
}  // namespace sii_word

enum class SiiCategory : std::uint16_t {
  strings = 10,
  general = 30,
  fmmus = 40,
  sync_managers = 41,
  tx_pdos = 50,
  rx_pdos = 51,
  end = 0xFFFF,
};

struct SiiEntry {
  dictionary::MappingEntry mapped;
  /// The number of a string.
  std::uint8_t name = 0;
  std::uint8_t data_type = 0;
};

struct SiiPdo {
  std::uint16_t index = 0;
  /// The one it is assigned to by default; above 15 for none.
  std::uint8_t sync_manager = 0;
  std::uint8_t name = 0;
  /// None if the master did not read them all.
  std::optional<std::vector<SiiEntry>> entries;
};

/// As much of an EEPROM as a master has read. Masters read only what they need, so it has holes.
class SiiImage {
 public:
  void store(std::size_t word, ByteView data);

  /// None unless all its words were read.
  std::optional<std::uint32_t> number(std::size_t word, std::size_t words) const;
  /// Counts from 1. Empty if it was not read.
  std::string text(std::uint8_t number) const;
  /// The order code, such as "EK1100". Empty if it was not read.
  std::string device_name() const;
  /// None unless the headers of all PDOs of this direction were read.
  std::optional<std::vector<SiiPdo>> pdos(Direction direction) const;

 private:
  struct Span {
    std::size_t word = 0;
    std::size_t end = 0;
  };

  /// The bytes from the start of the span up to the first hole.
  ByteView known(Span span) const;
  /// The next category of a type, searching from the category header at `word`.
  std::optional<Span> find(SiiCategory type, std::size_t word = sii_word::first_category) const;
  bool read_pdos(Span category, std::vector<SiiPdo>& pdos) const;

  Bytes bytes_;
  std::vector<bool> known_words_;
};

}  // namespace fieldlens::ethercat
