#pragma once

#include <array>
#include <cstdint>
#include <vector>

namespace fieldlens::model {

/// A drive's latched fault, its warning, and those before them. A code of 0 means none.
class FaultLog {
 public:
  struct Change {
    bool is_fault = true;
    bool is_gone = false;
    std::uint32_t code = 0;
  };

  /// The first fault stays the active one. A cause that lasts defeats every reset until `mend`.
  void trip(std::uint32_t code, bool cause_lasts);
  void warn(std::uint32_t code);
  void mend();
  void acknowledge();

  std::uint32_t fault() const { return fault_; }
  std::uint32_t warning() const { return warning_; }
  /// From 0 for the newest, which may still be active.
  std::uint32_t past_fault(std::size_t age) const { return at(faults_, age); }
  std::uint32_t past_warning(std::size_t age) const { return at(warnings_, age); }
  std::uint32_t fault_count() const { return fault_count_; }
  /// Forgets all but the active fault.
  void clear();

  /// Those since the last call.
  std::vector<Change> take_changes();

 private:
  using History = std::array<std::uint32_t, 9>;

  static std::uint32_t at(const History& history, std::size_t age) {
    return age < history.size() ? history[age] : 0;
  }
  static void add(History& history, std::uint32_t code);
  void note(Change change);

  std::uint32_t fault_ = 0;
  std::uint32_t warning_ = 0;
  bool cause_lasts_ = false;
  std::uint32_t fault_count_ = 0;
  History faults_{};
  History warnings_{};
  std::vector<Change> changes_;
};

}  // namespace fieldlens::model
