#pragma once

#include "fieldlens/bus/common/recognition.hpp"
#include "fieldlens/bus/profibus/codec/telegram.hpp"
#include "fieldlens/profile/profidrive/drive_unit.hpp"

namespace fieldlens::profibus {

/// One telegram between a master and a slave, with what all parts of that slave's state share.
struct Exchange {
  Moment at;
  Address master;
  DeviceId device;
  Recognition& recognition;
  profidrive::DriveUnit& drive;
  const TrackerContext& context;
  EventSink& events;

  const DeviceType& type() const { return recognition.type(); }
  /// Returns whether the type changed.
  bool learn(const Identity& identity) const {
    return recognition.learn(device, identity, context, events);
  }
  void report(Finding finding) const { events.on(BusFault{device, std::move(finding)}); }
  profidrive::Scene scene() const { return {at, device, type(), events}; }
};

}  // namespace fieldlens::profibus
