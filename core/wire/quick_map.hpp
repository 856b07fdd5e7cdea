#pragma once

#include <bit>
#include <concepts>
#include <cstdint>
#include <map>
#include <utility>
#include <vector>

namespace fieldlens {

template <std::integral Number>
constexpr std::uint64_t digest_of_key(Number number) {
  return number;
}

/// An ordered map for lookups that every frame makes. A key that was asked for before is mostly
/// found in one step, through a hint at the place of its `digest_of_key`. Keys that a hostile file
/// makes collide cost no more than they do in a tree. For one thread at a time, even to read.
template <class Key, class Value>
class QuickMap {
 public:
  QuickMap() = default;
  /// Hints point into their own map, so a copy starts without.
  QuickMap(const QuickMap& original) : entries_(original.entries_) {}
  QuickMap(QuickMap&& other) noexcept { swap(other); }
  QuickMap& operator=(QuickMap other) noexcept {
    swap(other);
    return *this;
  }

  /// Null if there is none.
  const Value* find(const Key& key) const {
    const Entry* const hinted = shift_ != no_hints ? hint_for(key) : nullptr;
    if (hinted != nullptr && hinted->first == key) [[likely]] {
      return &hinted->second;
    }
    return search(key);
  }
  Value* find(const Key& key) { return const_cast<Value*>(std::as_const(*this).find(key)); }

  /// Leaves a value that is already there as it is.
  template <class... Arguments>
  Value& add(const Key& key, Arguments&&... arguments) {
    return entries_.try_emplace(key, std::forward<Arguments>(arguments)...).first->second;
  }

  void erase(const Key& key) {
    forget_hint(key);
    entries_.erase(key);
  }

  /// Asks of each value in order, and may change it.
  template <class Predicate>
  void erase_if(Predicate is_unwanted) {
    for (auto entry = entries_.begin(); entry != entries_.end();) {
      if (is_unwanted(entry->second)) {
        forget_hint(entry->first);
        entry = entries_.erase(entry);
      } else {
        ++entry;
      }
    }
  }

  std::size_t size() const { return entries_.size(); }
  auto begin() { return entries_.begin(); }
  auto end() { return entries_.end(); }
  auto begin() const { return entries_.begin(); }
  auto end() const { return entries_.end(); }

 private:
  using Entry = std::pair<const Key, Value>;

  static constexpr std::size_t hints_per_entry = 8;

  static constexpr int no_hints = 64;

  void swap(QuickMap& other) noexcept {
    entries_.swap(other.entries_);
    hints_.swap(other.hints_);
    std::swap(shift_, other.shift_);
  }

  /// Fibonacci hashing, which spreads keys that lie evenly apart.
  const Entry*& hint_for(const Key& key) const {
    return hints_[static_cast<std::size_t>(digest_of_key(key) * 0x9E37'79B9'7F4A'7C15 >> shift_)];
  }

  void forget_hint(const Key& key) {
    if (shift_ != no_hints) {
      hint_for(key) = nullptr;
    }
  }

  [[gnu::noinline]] const Value* search(Key key) const {
    const auto found = entries_.find(key);
    if (found == entries_.end()) {
      return nullptr;
    }
    if (hints_.size() < hints_per_entry * entries_.size()) {
      hints_.assign(std::bit_ceil(hints_per_entry * entries_.size()), nullptr);
      shift_ = no_hints - std::countr_zero(hints_.size());
    }
    hint_for(key) = &*found;
    return &found->second;
  }

  std::map<Key, Value> entries_;
  mutable std::vector<const Entry*> hints_;
  mutable int shift_ = no_hints;
};

}  // namespace fieldlens
