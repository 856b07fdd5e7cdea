#pragma once

#include "fieldlens/bus/common/recognition.hpp"
#include "fieldlens/profile/profidrive/drive_unit.hpp"

namespace fieldlens {

/// Tells `recognition` what a PROFIdrive unit's parameter traffic has shown. Returns whether the
/// device's layouts must be made again, through `unit.pzd_names()`.
inline bool pass_on_news(profidrive::DriveUnit& unit, Recognition& recognition, DeviceId device,
                         const TrackerContext& context, EventSink& events) {
  if (!unit.has_news()) {
    return false;
  }
  const profidrive::News news = unit.take_news();
  for (const profidrive::News::Setting& setting : news.settings) {
    recognition.observe(setting.key, setting.access, context, events);
  }
  if (news.profile) {
    recognition.learn(device, {.profile = news.profile}, context, events);
  }
  return true;
}

}  // namespace fieldlens
