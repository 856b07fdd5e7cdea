#pragma once

#include <tuple>

#include "fieldlens/session/observer.hpp"
#include "fieldlens/session/roster.hpp"

namespace fieldlens::session {

/// Tells an observer of each signal whose value differs from its last. A signal that several
/// channels carry is one signal.
class SignalChanges {
 public:
  SignalChanges(const Roster& roster, Observer& observer)
      : roster_(roster), observer_(observer), wants_repeats_(observer.wants_repeats()) {}

  void add(const Roster::Device& device, const ProcessData& cycle, const Layout& layout);
  void add(const Roster::Device& device, const ParameterAccessed& access);

 private:
  struct Slot {
    const Subject* subject = nullptr;
    std::optional<double> value;
  };

  std::size_t slot_of(const Roster::Device& device, const Quantity& quantity, Direction direction);
  void offer(const SignalChange& change);

  const Roster& roster_;
  Observer& observer_;
  bool wants_repeats_;
  std::vector<Slot> slots_;
  std::map<std::tuple<const Subject*, Direction, std::string>, std::size_t> slot_by_name_;
  /// The slot of each signal of a layout, so that a cycle looks up no names.
  std::map<std::pair<const Roster::Device*, const Layout*>, std::vector<std::size_t>>
      slots_by_layout_;
};

}  // namespace fieldlens::session
