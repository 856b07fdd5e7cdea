#include "fieldlens/model/bus/profibus/telegrams.hpp"

#include "fieldlens/bus/profibus/codec/acyclic.hpp"
#include "fieldlens/bus/profibus/codec/configuration.hpp"
#include "fieldlens/wire/writer.hpp"

namespace fieldlens::model::profibus {
namespace {

dp::Configuration modules_in(ByteView identifiers) {
  Reader in(identifiers);
  const dp::Configuration configuration = dp::read_configuration(in);
  return in.ok() ? configuration : dp::Configuration{};
}

/// Whether both have the same data in the same order. Consistency is the master's own affair.
bool is_alike(const dp::Configuration& left, const dp::Configuration& right) {
  return std::equal(left.modules.begin(), left.modules.end(), right.modules.begin(),
                    right.modules.end(), [](const dp::Module& a, const dp::Module& b) {
                      return a.input_size == b.input_size && a.output_size == b.output_size &&
                             a.telegram_number == b.telegram_number;
                    });
}

}  // namespace

std::optional<dp::Telegram> sound_telegram(const Packet& packet) {
  Reader in(packet.payload);
  std::optional<dp::Telegram> telegram =
      packet.carrier == Carrier::serial ? dp::read_telegram(in) : std::nullopt;
  return telegram && telegram->checksum == telegram->computed_checksum ? telegram : std::nullopt;
}

void send_telegram(Port& port, ByteView telegram, Duration delay) {
  port.send({.carrier = Carrier::serial, .payload = telegram}, delay);
}

Bytes configuration_of(const catalog::Telegram& telegram, pi::Sizes sizes) {
  constexpr std::uint8_t one_byte = 0x00;
  constexpr std::uint8_t two_consistent_words = 0xC1;
  if (!telegram.configuration.empty()) {
    return telegram.configuration;
  }
  Writer out;
  for (const Direction direction : {Direction::input, Direction::output}) {
    const unsigned way = direction == Direction::input ? 0x10 : 0x20;
    for (std::size_t offset = 0; offset < sizes[pi::side_of(direction)];) {
      const std::size_t size = pi::is_modular(telegram) ? pi::module_size_at(offset) : 4;
      out.u8(way | (size == 1 ? one_byte : two_consistent_words));
      offset += size;
    }
  }
  return out.take();
}

std::optional<pi::Channel> channel_for(const Device& device, ByteView configuration) {
  const dp::Configuration wanted = modules_in(configuration);
  const pi::Sizes sizes{wanted.size(Direction::output), wanted.size(Direction::input)};
  for (const catalog::Telegram* telegram : pi::offered_telegrams(device)) {
    const pi::Sizes least = pi::least_sizes(*telegram);
    const auto fits = [&](std::size_t side) {
      return sizes[side] >= least[side] && sizes[side] <= telegram->sides[side].size;
    };
    if (fits(0) && fits(1) && is_alike(wanted, modules_in(configuration_of(*telegram, sizes)))) {
      return pi::Channel(device, *telegram, 0, sizes);
    }
  }
  return std::nullopt;
}

Bytes maintenance_call(unsigned number) {
  constexpr std::uint8_t call_function = 0x08;
  return Writer().u8(call_function).u8(0).be16(dp::first_maintenance_function + number).take();
}

}  // namespace fieldlens::model::profibus
