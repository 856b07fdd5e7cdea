#pragma once

#include <vector>

#include "fieldlens/bus/dictionary/object.hpp"
#include "fieldlens/wire/moment.hpp"

namespace fieldlens::dictionary {

/// The numbers that objects were last seen to hold. Bounded, and flat so that it copies cheaply.
class ObjectValues {
 public:
  struct Entry {
    ObjectAddress object;
    std::uint64_t value = 0;
    Moment seen_at;
  };

  /// Null if the object was not seen.
  const Entry* find(ObjectAddress object) const;
  /// Returns whether that is news.
  bool set(const Entry& entry);
  /// Forgets the indexes from `first` on.
  void forget_from(std::uint16_t first);

  /// The elements of an array. None unless its length and all of them were seen.
  std::optional<std::vector<std::uint64_t>> array(std::uint16_t index) const;

 private:
  std::size_t place_of(ObjectAddress object) const;

  /// Sorted by object.
  std::vector<Entry> entries_;
};

}  // namespace fieldlens::dictionary
