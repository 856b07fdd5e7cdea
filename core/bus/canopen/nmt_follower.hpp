#pragma once

#include <optional>

#include "fieldlens/bus/canopen/messages.hpp"
#include "fieldlens/device/events.hpp"

namespace fieldlens::canopen {

/// Follows one node's NMT state.
///
/// NMT commands are not confirmed. A node that reports its state is taken at its word; one that
/// does not is taken to obey.
class NmtFollower {
 public:
  explicit NmtFollower(DeviceId device) : device_(device) {}

  /// `surely_meant` is false if the command is to all and this node may be the master itself.
  void command(NmtCommand::Code code, Moment at, bool surely_meant, EventSink& events);
  /// Returns false for a boot-up message that merely repeats the last.
  bool boot_up(Moment at, EventSink& events);
  void report(NmtState state, Moment at, EventSink& events);
  /// Any other frame came from the node.
  void heard(Moment at, EventSink& events);
  /// Only an operational node sends PDOs.
  void sent_pdo(Moment at, EventSink& events);
  void lost(Moment at, EventSink& events);

  /// Why the node does not act on PDOs; empty if it does, or if that is unknown.
  std::string_view ignores_pdos_because() const;

 private:
  struct Order {
    NmtState goal{};
    Moment at;
    bool surely_meant = false;
    /// How many state reports have gone against it.
    int contradictions = 0;
  };

  /// Drops the order if this state is its goal, and returns whether it was.
  bool fulfil(NmtState state);
  void show(NmtState state, Moment at, bool commanded, EventSink& events);
  void blame(const Order& order, NmtState reported, Moment at, EventSink& events) const;

  DeviceId device_;
  bool present_ = false;
  bool reports_state_ = false;
  /// The best knowledge, commands included, and when it was gained.
  std::optional<NmtState> state_;
  Duration state_since_{};
  std::optional<NmtState> shown_;
  /// The last command, until a report confirms it.
  std::optional<Order> order_;
  std::optional<Duration> just_booted_;
};

}  // namespace fieldlens::canopen
