#include "fieldlens/model/bus/profinet/modules.hpp"

namespace fieldlens::model::profinet {
namespace {

using catalog::Telegram;
using pn::ExpectedSubmodule;

constexpr std::uint32_t access_point_ident = 0x0001;
constexpr std::uint32_t drive_object_ident = 0x0010;
constexpr std::uint32_t parameter_access_ident = 0xFFFF;

/// A standard telegram's is its number.
std::uint32_t ident_of(const Device& device, const Telegram& telegram) {
  constexpr std::uint32_t first_placeholder = 0x0100;
  const auto place = static_cast<std::uint32_t>(&telegram - device.description().telegrams.data());
  const std::optional<std::uint16_t> number = pi::standard_number(telegram);
  return number ? *number : first_placeholder + place;
}

std::uint32_t piece_ident(Direction direction, std::size_t size) {
  return (direction == Direction::input ? 0x1000U : 0x2000U) + static_cast<std::uint32_t>(size);
}

bool has_data(const ExpectedSubmodule& submodule) {
  return submodule.input_size + submodule.output_size > 0;
}

void add_pieces(Assembly& assembly, const pi::Channel& channel) {
  std::uint16_t slot = channel.slot();
  for (const Direction direction : {Direction::input, Direction::output}) {
    for (std::size_t offset = 0; offset < channel.size(direction);) {
      const auto size = static_cast<std::uint16_t>(pi::module_size_at(offset));
      const std::uint32_t ident = piece_ident(direction, size);
      Submodule piece{{{0, slot++, 1}, ident, ident}, 0, {offset, offset}};
      (direction == Direction::input ? piece.input_size : piece.output_size) = size;
      assembly.submodules.push_back(piece);
      offset += size;
    }
  }
}

void add_telegram(Assembly& assembly, const Device& device, std::size_t number) {
  const pi::Channel& channel = assembly.channels[number];
  const std::uint32_t ident = ident_of(device, channel.telegram());
  ExpectedSubmodule submodule{{0, channel.slot(), 1}, ident, ident};
  if (pi::standard_number(channel.telegram())) {
    submodule.address.api = pn::profidrive_api;
    submodule.module_ident = drive_object_ident;
    assembly.submodules.push_back(
        {{submodule.address, drive_object_ident, parameter_access_ident}});
    ++submodule.address.subslot;
  }
  submodule.input_size = static_cast<std::uint16_t>(channel.size(Direction::input));
  submodule.output_size = static_cast<std::uint16_t>(channel.size(Direction::output));
  assembly.submodules.push_back({submodule, number});
}

/// Goes through the expected submodules in the order of their slots.
class Fitter {
 public:
  explicit Fitter(const Device& device)
      : device_(device), offered_(pi::offered_telegrams(device)), usual_(usual_assembly(device)) {}

  void add(const ExpectedSubmodule& expected) {
    const std::size_t slot = expected.address.slot;
    const std::size_t first_slot = usual_.channels.empty() ? 1 : usual_.channels.front().slot();
    const bool is_known_api =
        expected.address.api == 0 ||
        (expected.address.api == pn::profidrive_api && pi::offers_profidrive(device_));
    if (is_known_api && slot >= first_slot && is_modular()) {
      add_piece(expected);
    } else if (!is_known_api || slot >= first_slot + usual_.channels.size()) {
      differ(expected, pn::Fit::missing, 0);
    } else if (!has_data(expected)) {
      assembly_.submodules.push_back({expected});
    } else if (slot < first_slot) {
      differ(expected, pn::Fit::wrong, access_point_ident);
    } else if (!assembly_.channels.empty() && assembly_.channels.back().slot() == slot) {
      add_further_words(expected);
    } else {
      add_drive(expected, static_cast<std::uint8_t>(slot - first_slot));
    }
  }

  Assembly finish() {
    if (!is_modular()) {
      return std::move(assembly_);
    }
    // A telegram with a piece missing would shift what follows, so none of it is used.
    const pi::Sizes least = pi::least_sizes(*offered_.front());
    if (assembly_.differences.empty() && filled_[0] >= least[0] && filled_[1] >= least[1]) {
      assembly_.channels.emplace_back(device_, *offered_.front(), std::uint8_t{0}, filled_);
    } else {
      for (Submodule& submodule : assembly_.submodules) {
        submodule.channel.reset();
      }
    }
    return std::move(assembly_);
  }

 private:
  bool is_modular() const { return !offered_.empty() && pi::is_modular(*offered_.front()); }

  void add_piece(const ExpectedSubmodule& expected) {
    const Direction direction = expected.output_size > 0 ? Direction::output : Direction::input;
    const std::size_t side = pi::side_of(direction);
    const std::size_t size = pi::module_size_at(filled_[side]);
    if (filled_[side] + size > offered_.front()->sides[side].size) {
      differ(expected, pn::Fit::missing, 0);
      return;
    }
    if (expected.size(direction) == size &&
        std::size_t{expected.input_size} + expected.output_size == size) {
      assembly_.submodules.push_back({expected, 0, filled_});
    } else {
      differ(expected, pn::Fit::wrong, piece_ident(direction, size));
    }
    filled_[side] += size;
  }

  void add_drive(const ExpectedSubmodule& expected, std::uint8_t axis) {
    const pi::Sizes sizes{expected.output_size, expected.input_size};
    const bool wants_standard = expected.address.api == pn::profidrive_api;
    const Telegram* best = nullptr;
    for (const Telegram* telegram : offered_) {
      const bool is_named = ident_of(device_, *telegram) == expected.ident;
      const bool is_possible =
          wants_standard ? is_named : !pi::standard_number(*telegram) || is_named;
      if (pi::least_sizes(*telegram) == sizes && is_possible && (best == nullptr || is_named)) {
        best = telegram;
      }
    }
    if (best == nullptr) {
      differ(expected, pn::Fit::wrong, ident_of(device_, *offered_.front()));
      return;
    }
    assembly_.submodules.push_back({expected, assembly_.channels.size()});
    assembly_.channels.emplace_back(device_, *best, axis, sizes);
  }

  /// PROFIdrive lets free words follow a standard telegram in its slot.
  void add_further_words(const ExpectedSubmodule& expected) {
    constexpr std::size_t most_further_bytes = 16;
    pi::Channel& channel = assembly_.channels.back();
    const pi::Sizes least = pi::least_sizes(channel.telegram());
    const pi::Sizes before{channel.size(Direction::output), channel.size(Direction::input)};
    const pi::Sizes after{before[0] + expected.output_size, before[1] + expected.input_size};
    const auto fits = [&](std::size_t side) {
      return after[side] % 2 == 0 && after[side] <= least[side] + most_further_bytes;
    };
    if (expected.address.api != pn::profidrive_api || !fits(0) || !fits(1)) {
      differ(expected, pn::Fit::missing, 0);
      return;
    }
    assembly_.submodules.push_back({expected, assembly_.channels.size() - 1, before});
    channel = pi::Channel(device_, channel.telegram(), channel.axis(), after);
  }

  void differ(const ExpectedSubmodule& expected, pn::Fit fit, std::uint32_t plugged) {
    const pn::Subslot& address = expected.address;
    pn::ModuleDiff& modules = assembly_.differences;
    if (modules.empty() || modules.back().slot != address.slot ||
        modules.back().api != address.api) {
      const bool is_empty = fit == pn::Fit::missing && assembly_.first_in(address.slot) == nullptr;
      modules.push_back({address.api, address.slot, is_empty ? 0 : expected.module_ident,
                         is_empty ? pn::Fit::missing : pn::Fit::proper});
    }
    if (modules.back().fit != pn::Fit::missing) {
      modules.back().submodules.push_back({address.subslot, plugged, fit});
    }
  }

  const Device& device_;
  std::vector<const Telegram*> offered_;
  Assembly usual_;
  Assembly assembly_;
  /// Of a modular telegram.
  pi::Sizes filled_{};
};

}  // namespace

const Submodule* Assembly::find(const pn::Subslot& address) const {
  for (const Submodule& submodule : submodules) {
    if (submodule.address == address) {
      return &submodule;
    }
  }
  return nullptr;
}

const Submodule* Assembly::first_in(std::uint16_t slot) const {
  for (const Submodule& submodule : submodules) {
    if (submodule.address.slot == slot) {
      return &submodule;
    }
  }
  return nullptr;
}

Assembly usual_assembly(const Device& device) {
  constexpr std::uint16_t port_subslot = interface_subslot + 1;
  Assembly assembly{pi::usual_channels(device)};
  for (const std::uint16_t subslot :
       {device_access_point.subslot, interface_subslot, port_subslot}) {
    assembly.submodules.push_back({{{0, 0, subslot}, access_point_ident, subslot}});
  }
  for (std::size_t number = 0; number < assembly.channels.size(); ++number) {
    if (pi::is_modular(assembly.channels[number].telegram())) {
      add_pieces(assembly, assembly.channels[number]);
    } else {
      add_telegram(assembly, device, number);
    }
  }
  return assembly;
}

Assembly assembly_for(const Device& device, std::vector<ExpectedSubmodule> expected) {
  std::stable_sort(expected.begin(), expected.end(), [](const auto& a, const auto& b) {
    return std::pair(a.address.slot, a.address.subslot) <
           std::pair(b.address.slot, b.address.subslot);
  });
  Fitter fitter(device);
  for (const ExpectedSubmodule& submodule : expected) {
    fitter.add(submodule);
  }
  return fitter.finish();
}

}  // namespace fieldlens::model::profinet
