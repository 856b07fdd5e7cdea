#pragma once

#include "fieldlens/model/machine/device.hpp"

// This folder holds what the models of PROFIBUS and PROFINET share. Both buses are PI's.

namespace fieldlens::model::pi {

constexpr std::array<Direction, 2> directions{Direction::output, Direction::input};

constexpr std::size_t side_of(Direction direction) {
  return static_cast<std::size_t>(direction);
}

/// In bytes, by `Direction`.
using Sizes = std::array<std::size_t, 2>;

/// The telegram of one drive, as it is configured.
class Channel {
 public:
  Channel(const Device& device, const catalog::Telegram& telegram, std::uint8_t axis, Sizes sizes);

  /// Asks the device anew what the words carry. A parameter write may have changed that.
  void lay_out(const Device& device);

  const catalog::Telegram& telegram() const { return *telegram_; }
  std::uint8_t axis() const { return axis_; }
  std::uint16_t slot() const;
  bool has_pkw() const { return telegram_->starts_with_pkw; }
  std::size_t size(Direction direction) const { return sizes_[side_of(direction)]; }
  const Layout& layout(Direction direction) const { return layouts_[side_of(direction)]; }

 private:
  const catalog::Telegram* telegram_;
  std::uint8_t axis_;
  Sizes sizes_;
  std::array<Layout, 2> layouts_;
};

/// Whether a master puts the telegram together from small modules, and may leave out the last ones.
bool is_modular(const catalog::Telegram& telegram);

/// The size of the module that starts at this byte of a modular telegram.
std::size_t module_size_at(std::size_t offset);

/// Without the optional values of a modular telegram.
Sizes least_sizes(const catalog::Telegram& telegram);

/// The number of a PROFIdrive standard telegram; none for any other.
std::optional<std::uint16_t> standard_number(const catalog::Telegram& telegram);

/// The device's own telegram for each of its drives.
std::vector<Channel> usual_channels(const Device& device);

/// The telegrams that a master may choose from, the device's own first.
std::vector<const catalog::Telegram*> offered_telegrams(const Device& device);

/// Switches the device to the profile that the telegram implies, if it is not there yet.
void adopt_profile(Device& device, const catalog::Telegram& telegram);

/// The writable PNU that selects this profile, with the value that does.
std::optional<std::pair<ParameterKey, std::uint64_t>> profile_selector(const Device& device,
                                                                       std::string_view profile);

bool offers_profidrive(const Device& device);

}  // namespace fieldlens::model::pi
