#pragma once

#include "fieldlens/catalog/parameter_book.hpp"

namespace fieldlens::catalog {

struct ChosenTelegram {
  const Telegram* telegram = nullptr;
  /// Of the choice, and so of the layout.
  Origin origin = Origin::description;
};

/// The telegram that a channel carries; none if the description cannot tell.
std::optional<ChosenTelegram> choose_telegram(const DeviceDescription& description,
                                              const Setup& setup, const ChannelShape& shape);

}  // namespace fieldlens::catalog
