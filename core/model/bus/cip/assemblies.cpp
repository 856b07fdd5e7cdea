#include "fieldlens/model/bus/cip/assemblies.hpp"

#include <algorithm>

namespace fieldlens::model::cip {
namespace {

std::size_t end_of(const catalog::PlacedValue& placed) {
  return (placed.bit_offset + placed.value.bits + 7) / 8;
}

}  // namespace

const catalog::TelegramSide& Assemblies::side(Direction direction) const {
  static const catalog::TelegramSide none;
  const catalog::Telegram* telegram = device_->telegram();
  return telegram != nullptr ? telegram->sides[static_cast<std::size_t>(direction)] : none;
}

bool Assemblies::is_variable() const {
  const catalog::Telegram* telegram = device_->telegram();
  return telegram != nullptr && telegram->size_match == catalog::Telegram::SizeMatch::up_to;
}

std::uint32_t Assemblies::instance(Direction direction) const {
  return side(direction).number.value_or(direction == Direction::output ? 150 : 100);
}

std::size_t Assemblies::usual_size(Direction direction) const {
  std::size_t size = 0;
  for (const catalog::PlacedValue& placed : side(direction).values) {
    if (!placed.value.mapped_by && placed.value.quantity.axis < device_->setup().axes) {
      size = std::max(size, end_of(placed));
    }
  }
  return is_variable() && size > 0 ? size : full_size(direction);
}

bool Assemblies::can_have(Direction direction, std::size_t size) const {
  const std::vector<catalog::PlacedValue>& values = side(direction).values;
  const auto ends_there = [&](const auto& placed) { return end_of(placed) == size; };
  return size == full_size(direction) ||
         (is_variable() && std::any_of(values.begin(), values.end(), ends_there));
}

const Layout& Assemblies::layout(Direction direction, std::size_t size) {
  std::shared_ptr<const Layout>& known = layouts_[{direction, size}];
  if (!known && device_->telegram() != nullptr) {
    known = device_->type().layout({.direction = direction,
                                    .number = side(direction).number,
                                    .telegram = device_->telegram()->name,
                                    .size = size});
  }
  if (!known) {
    known = std::make_shared<const Layout>();
  }
  return *known;
}

}  // namespace fieldlens::model::cip
