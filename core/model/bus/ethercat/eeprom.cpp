#include "fieldlens/model/bus/ethercat/eeprom.hpp"

#include "fieldlens/bus/ethercat/codec/sii.hpp"
#include "fieldlens/wire/writer.hpp"

namespace fieldlens::model::ethercat {
namespace {

struct ChannelDefaults {
  std::uint16_t start;
  /// Mode, direction, interrupt to the application, and for the outputs the watchdog.
  std::uint8_t control;
};
constexpr std::array<ChannelDefaults, 4> channel_defaults{
    {{0x1000, 0x26}, {0x1400, 0x22}, {0x1800, 0x64}, {0x1C00, 0x20}}};

constexpr std::size_t checksummed_bytes = 14;
constexpr std::size_t size_word = 0x3E;
constexpr std::size_t eeprom_size = 4096;

/// The strings category, whose members the others name by number.
class SiiStrings {
 public:
  std::size_t number_of(const std::string& text) {
    constexpr std::size_t most = 64;
    const auto place =
        static_cast<std::size_t>(std::find(texts_.begin(), texts_.end(), text) - texts_.begin());
    if (text.empty() || place >= most) {
      return 0;
    }
    if (place == texts_.size()) {
      texts_.push_back(text);
    }
    return place + 1;
  }

  Bytes content() const {
    constexpr std::size_t longest = 40;
    Writer out;
    out.u8(texts_.size());
    for (const std::string& text : texts_) {
      out.u8(std::min(text.size(), longest)).text(text.substr(0, longest));
    }
    return out.take();
  }

 private:
  std::vector<std::string> texts_;
};

void add_category(Writer& out, codec::SiiCategory type, ByteView content) {
  out.le16(static_cast<std::uint16_t>(type)).le16((content.size() + 1) / 2).bytes(content).align(2);
}

Bytes general_category(const Device& device, bool is_fixed, SiiStrings& strings) {
  constexpr std::uint8_t sdo_and_information = 0x03;
  constexpr std::uint8_t pdo_assignment_and_mapping = 0x0C;
  constexpr std::uint16_t two_mii_ports = 0x0011;
  const std::size_t order_code = strings.number_of(objects::device_name(device));
  const std::size_t group = strings.number_of("Drives");
  const std::size_t name = strings.number_of(device.identity().name.value_or(""));
  Writer out;
  out.u8(group).u8(0).u8(order_code).u8(name).u8(0);
  out.u8(sdo_and_information | (is_fixed ? 0U : pdo_assignment_and_mapping));
  return out.pad_to(16).le16(two_mii_ports).pad_to(32).take();
}

Bytes sync_manager_category(const Device& device, const objects::Server& objects) {
  Writer out;
  for (const Channel channel : all_channels) {
    const Direction direction = channel == Channel::outputs ? Direction::output : Direction::input;
    Bytes manager = usual_sync_manager(
        channel, channel < Channel::outputs
                     ? mailbox_size(device)
                     : dictionary::mapped_bytes(assigned_entries(objects, direction)));
    manager.back() = static_cast<std::uint8_t>(number_of(channel) + 1);
    out.bytes(manager);
  }
  return out.take();
}

Bytes pdo_category(const objects::Server& objects, Direction direction, SiiStrings& strings) {
  constexpr std::size_t unassigned = 0xFF;
  constexpr std::uint16_t fixed_content = 0x0010;
  const std::vector<std::uint16_t> assigned = objects.assignment(direction);
  Writer out;
  for (const auto& [pdo, mapping] : objects.factory_pdos().of(direction)) {
    const std::uint16_t index = objects::mapping_index(direction, pdo);
    const bool is_assigned = std::find(assigned.begin(), assigned.end(), index) != assigned.end();
    out.le16(index).u8(mapping.size());
    out.u8(is_assigned ? number_of(channel_of(direction)) : unassigned).zeros(2);
    out.le16(objects.factory_pdos().is_fixed() ? fixed_content : 0);
    for (const objects::MappingEntry& entry : mapping) {
      const auto facts = objects.describe(entry.object).value_or(objects::EntryFacts{});
      out.le16(entry.object.index).u8(entry.object.subindex).u8(strings.number_of(facts.name));
      out.u8(facts.data_type()).u8(entry.bits).zeros(2);
    }
  }
  return out.take();
}

}  // namespace

std::uint16_t usual_start(Channel channel) {
  return channel_defaults[number_of(channel)].start;
}

Bytes usual_sync_manager(Channel channel, std::size_t length) {
  const ChannelDefaults& usual = channel_defaults[number_of(channel)];
  Writer out;
  return out.le16(usual.start).le16(length).le16(usual.control).le16(length > 0 ? 1 : 0).take();
}

std::uint16_t mailbox_size(const Device& device) {
  const std::uint32_t size = device.description().services.mailbox_size.value_or(128);
  return static_cast<std::uint16_t>(std::clamp(size, 50U, 1024U));
}

objects::Mapping assigned_entries(const objects::Server& objects, Direction direction) {
  objects::Mapping all;
  for (const std::uint16_t index : objects.assignment(direction)) {
    const objects::Mapping entries = objects.mapping(index);
    all.insert(all.end(), entries.begin(), entries.end());
  }
  return all;
}

std::uint8_t configuration_checksum(ByteView eeprom) {
  std::uint32_t crc = 0xFF;
  for (const std::uint8_t byte : slice(eeprom, 0, checksummed_bytes)) {
    crc ^= byte;
    for (int bit = 0; bit < 8; ++bit) {
      crc = (crc & 0x80) != 0 ? (crc << 1) ^ 0x07 : crc << 1;
    }
  }
  return static_cast<std::uint8_t>(crc);
}

Bytes make_eeprom(const Device& device, const objects::Server& objects) {
  using Category = codec::SiiCategory;
  constexpr std::uint16_t spi_interface = 0x0005;
  constexpr std::uint16_t supports_coe = 0x0004;
  /// For outputs, inputs and the state of the mailbox.
  constexpr std::array<std::uint8_t, 3> fmmu_uses{1, 2, 3};

  Writer out;
  out.le16(spi_interface).pad_to(checksummed_bytes);
  out.le16(configuration_checksum(out.view()));
  for (std::uint8_t part = 1; part <= 4; ++part) {
    out.le32(objects.number({dictionary::object::identity, part}));
  }
  out.pad_to(2 * codec::sii_word::receive_mailbox);
  out.le16(usual_start(Channel::mailbox_out)).le16(mailbox_size(device));
  out.le16(usual_start(Channel::mailbox_in)).le16(mailbox_size(device)).le16(supports_coe);
  // The size is in kbit, less one. The version follows.
  out.pad_to(2 * size_word).le16(eeprom_size / 128 - 1).le16(1);

  SiiStrings strings;
  const Bytes general = general_category(device, objects.factory_pdos().is_fixed(), strings);
  const Bytes inputs = pdo_category(objects, Direction::input, strings);
  const Bytes outputs = pdo_category(objects, Direction::output, strings);
  add_category(out, Category::strings, strings.content());
  add_category(out, Category::general, general);
  add_category(out, Category::fmmus, fmmu_uses);
  add_category(out, Category::sync_managers, sync_manager_category(device, objects));
  add_category(out, Category::tx_pdos, inputs);
  add_category(out, Category::rx_pdos, outputs);

  // Erased cells also read as the category that ends the list.
  Bytes eeprom = out.take();
  eeprom.resize(std::max(eeprom_size, eeprom.size() + 2), 0xFF);
  return eeprom;
}

}  // namespace fieldlens::model::ethercat
