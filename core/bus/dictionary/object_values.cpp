#include "fieldlens/bus/dictionary/object_values.hpp"

#include <algorithm>
#include <utility>

namespace fieldlens::dictionary {

constexpr std::size_t most_object_values = 4096;

std::size_t ObjectValues::place_of(ObjectAddress object) const {
  const auto found = std::partition_point(
      entries_.begin(), entries_.end(), [&](const Entry& entry) { return entry.object < object; });
  return static_cast<std::size_t>(found - entries_.begin());
}

const ObjectValues::Entry* ObjectValues::find(ObjectAddress object) const {
  const std::size_t place = place_of(object);
  return place < entries_.size() && entries_[place].object == object ? &entries_[place] : nullptr;
}

bool ObjectValues::set(const Entry& entry) {
  const std::size_t place = place_of(entry.object);
  if (find(entry.object) != nullptr) {
    return std::exchange(entries_[place], entry).value != entry.value;
  }
  if (entries_.size() == most_object_values) {
    return false;
  }
  entries_.insert(entries_.begin() + static_cast<std::ptrdiff_t>(place), entry);
  return true;
}

void ObjectValues::forget_from(std::uint16_t first) {
  entries_.resize(place_of({first, 0}));
}

std::optional<std::vector<std::uint64_t>> ObjectValues::array(std::uint16_t index) const {
  const Entry* length = find({index, 0});
  if (length == nullptr || length->value >= UINT8_MAX) {
    return std::nullopt;
  }
  std::vector<std::uint64_t> elements;
  for (std::uint8_t subindex = 1; subindex <= length->value; ++subindex) {
    const Entry* element = find({index, subindex});
    if (element == nullptr) {
      return std::nullopt;
    }
    elements.push_back(element->value);
  }
  return elements;
}

}  // namespace fieldlens::dictionary
