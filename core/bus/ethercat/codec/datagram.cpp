#include "fieldlens/bus/ethercat/codec/datagram.hpp"

namespace fieldlens::ethercat {
namespace {

constexpr auto frame_types = std::to_array<NamedValue>({
    {1, "Datagrams"},
    {2, "ADS"},
    {3, "Raw I/O"},
    {4, "Network variables"},
    {5, "Mailbox"},
});

constexpr auto command_names = [] {
  std::array<NamedValue, command_traits.size() - 1> names{};
  for (std::uint32_t number = 0; number < names.size(); ++number) {
    names[number] = {number, command_traits[number].name};
  }
  return names;
}();

}  // namespace

namespace field {
constexpr Field frame_header{"ecatf", "Frame header", Format::hex};
constexpr Field frame_length = bits_field("ecatf.length", "Length", 0x07FF);
constexpr Field frame_type = bits_field("ecatf.type", "Type", 0xF000, frame_types);
constexpr Field command{"ecat.cmd", "Command", Format::decimal, command_names};
constexpr Field index{"ecat.idx", "Index", Format::hex};
constexpr Field slave{"ecat.adp", "Slave address", Format::hex};
constexpr Field offset{"ecat.ado", "Offset address", Format::hex};
constexpr Field logical_address{"ecat.lad", "Logical address", Format::hex};
constexpr Field length_word{"ecat.subframe", "Length and flags", Format::hex};
constexpr Field length = bits_field("ecat.subframe.length", "Datagram length", longest_datagram);
constexpr Field circulating = flag_field("ecat.subframe.circulating", "Circulating", 0x4000);
constexpr Field more_follow = flag_field("ecat.subframe.more", "More datagrams follow", 0x8000);
constexpr Field interrupt{"ecat.int", "Interrupt", Format::hex};
constexpr Field data{"ecat.data", "Datagram data", Format::bytes};
constexpr Field working_counter{"ecat.cnt", "Working counter"};
}  // namespace field

[[gnu::flatten]] FrameHeader read_frame_header(Reader& in) {
  const std::uint16_t word = in.le16(field::frame_header);
  return {.length = static_cast<std::uint16_t>(in.bits(field::frame_length, word)),
          .type = static_cast<FrameType>(in.bits(field::frame_type, word))};
}

[[gnu::flatten]] Datagram read_datagram(Reader& in) {
  Datagram datagram{.command = static_cast<Command>(in.u8(field::command)),
                    .index = in.u8(field::index)};
  if (datagram.addressing() == Addressing::logical) {
    datagram.address = in.le32(field::logical_address);
  } else {
    datagram.address = in.le16(field::slave);
    datagram.address |= std::uint32_t{in.le16(field::offset)} << 16;
  }
  const std::uint16_t word = in.le16(field::length_word);
  const std::size_t length = in.bits(field::length, word);
  in.flag(field::circulating, word);
  datagram.more_follow = in.flag(field::more_follow, word);
  in.le16(field::interrupt);
  datagram.data = in.bytes(length, field::data);
  datagram.working_counter = in.le16(field::working_counter);
  return datagram;
}

std::string_view to_string(FrameType type) {
  return name_of(frame_types, static_cast<std::uint8_t>(type), "Unknown frame type");
}

FieldList datagram_fields() {
  using namespace field;
  static constexpr std::array all{&frame,          &datagram,         &returning,    &sent_in,
                                  &position,       &expected_counter, &frame_header, &frame_length,
                                  &frame_type,     &command,          &field::index, &slave,
                                  &offset,         &logical_address,  &length_word,  &length,
                                  &circulating,    &more_follow,      &interrupt,    &data,
                                  &working_counter};
  return all;
}

}  // namespace fieldlens::ethercat
