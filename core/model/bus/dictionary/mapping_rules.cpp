// The part of the server that guards PDO mappings and assignments.

#include "fieldlens/model/bus/dictionary/server.hpp"

namespace fieldlens::model::objects {
namespace {

/// By `Dialect`: a CAN frame, what eight objects can be, and an Ethernet frame.
constexpr std::array<std::uint32_t, 3> longest_pdo{8, 64, 1490};

constexpr Direction direction_of_mapping(std::uint64_t index) {
  return index < dictionary::object::tpdo_communication ? Direction::output : Direction::input;
}

}  // namespace

std::vector<std::uint64_t> Server::elements(std::uint16_t index, std::size_t count) const {
  std::vector<std::uint64_t> words;
  for (std::size_t subindex = 1; subindex <= count; ++subindex) {
    words.push_back(number({index, static_cast<std::uint8_t>(subindex)}));
  }
  return words;
}

Mapping Server::mapping(std::uint16_t index) const {
  Mapping entries;
  for (const std::uint64_t word : elements(index, static_cast<std::uint8_t>(number({index, 0})))) {
    entries.push_back(from_word(word, dialect_));
  }
  return entries;
}

std::vector<std::uint16_t> Server::assignment(Direction direction) const {
  const std::uint16_t index = assignment_index(direction);
  std::vector<std::uint16_t> assigned;
  for (const std::uint64_t word : elements(index, static_cast<std::uint8_t>(number({index, 0})))) {
    assigned.push_back(static_cast<std::uint16_t>(word));
  }
  return assigned;
}

AbortCode Server::check_pdo_object(ObjectAddress object, std::uint64_t value) const {
  if (dialect_ == Dialect::coe && link_ != LinkState::configuring) {
    return aborts::wrong_state;
  }
  const auto count = static_cast<std::uint8_t>(value);
  if (object.subindex == 0 && !entries_.contains({object.index, count})) {
    return dictionary::is_pdo_mapping(object.index) ? aborts::mapping_too_long : aborts::too_high;
  }
  if (object.subindex != 0 && number({object.index, 0}) != 0) {
    return dialect_ == Dialect::coe ? aborts::count_not_zero : aborts::unsupported_access;
  }
  if (!dictionary::is_pdo_mapping(object.index)) {
    return check_assignment(object, value);
  }
  if (object.subindex == 0) {
    return check_mapping(object.index, count);
  }
  return value == 0 ? 0
                    : check_mapped(from_word(value, dialect_), direction_of_mapping(object.index));
}

AbortCode Server::check_mapping(std::uint16_t index, std::size_t count) const {
  Mapping entries;
  for (const std::uint64_t word : elements(index, count)) {
    if (word == 0) {
      return aborts::not_mappable;
    }
    entries.push_back(from_word(word, dialect_));
  }
  const bool fits =
      dictionary::mapped_bytes(entries) <= longest_pdo[static_cast<std::size_t>(dialect_)];
  return fits ? 0 : aborts::mapping_too_long;
}

AbortCode Server::check_mapped(const MappingEntry& entry, Direction direction) const {
  constexpr std::uint16_t last_dummy = 0x0007;
  if (entry.object.index <= last_dummy) {
    return entry.bits <= 32 && entry.object.subindex == 0 ? 0 : aborts::not_mappable;
  }
  // The factory's mapping may name drives that are not connected.
  for (const auto& [pdo, mapping] : factory_.of(direction)) {
    if (std::any_of(mapping.begin(), mapping.end(), [&](const MappingEntry& given) {
          return given.object == entry.object && given.bits == entry.bits;
        })) {
      return 0;
    }
  }
  const std::optional<EntryFacts> facts = describe(entry.object);
  if (!facts) {
    return aborts::no_such_object;
  }
  const bool can_flow = direction == Direction::input || facts->is_writable;
  return facts->is_mappable && can_flow && facts->bits == entry.bits ? 0 : aborts::not_mappable;
}

AbortCode Server::check_assignment(ObjectAddress object, std::uint64_t value) const {
  const Direction direction =
      object.index == assignment_index(Direction::output) ? Direction::output : Direction::input;
  const auto is_pdo = [&](std::uint64_t word) {
    const auto index = static_cast<std::uint16_t>(word);
    return dictionary::is_pdo_mapping(index) && has_index(index) &&
           direction_of_mapping(index) == direction;
  };
  if (object.subindex != 0) {
    return value == 0 || is_pdo(value) ? 0 : aborts::out_of_range;
  }
  const std::vector<std::uint64_t> pdos = elements(object.index, static_cast<std::uint8_t>(value));
  const bool are_valid = std::all_of(pdos.begin(), pdos.end(), [&](std::uint64_t pdo) {
    return is_pdo(pdo) && std::count(pdos.begin(), pdos.end(), pdo) == 1;
  });
  return are_valid ? 0 : aborts::incompatible;
}

}  // namespace fieldlens::model::objects
