#include "fieldlens/record/axis_record.hpp"

#include <algorithm>
#include <cmath>

namespace fieldlens {
namespace {

/// The bits that decide state and command in any profile whose masks do not say more.
constexpr std::uint32_t low_byte = 0xFF;
constexpr std::uint32_t handshake_bit = 0x10;

template <class Meaning>
std::uint32_t bits_read_by(std::span<const WordPattern<Meaning>> patterns) {
  std::uint32_t bits = 0;
  for (const WordPattern<Meaning>& pattern : patterns) {
    bits |= pattern.mask;
  }
  return bits;
}

[[gnu::noinline]] std::uint32_t telling_control_bits(const DriveProfile* profile) {
  if (profile == nullptr) {
    return WordLog::all_bits;
  }
  const DriveProfile::ControlMasks& masks = profile->control;
  return (low_byte & ~handshake_bit) | bits_read_by(profile->commands) | masks.reset |
         masks.remote | masks.ramp | masks.halt;
}

[[gnu::noinline]] std::uint32_t telling_status_bits(const DriveProfile* profile) {
  return profile == nullptr ? WordLog::all_bits
                            : low_byte | bits_read_by(profile->states) | profile->status.warning |
                                  profile->status.remote;
}

bool is_near(double value, double target, double tolerance) {
  return std::abs(value - target) <= tolerance;
}

}  // namespace

void AxisRecord::add(Moment at, const Quantity& quantity, std::uint64_t raw, double value,
                     const DriveProfile* claimed, Budget& budget) {
  note_profile(quantity);
  switch (quantity.role) {
    case Role::control_word:
      add_control(at, raw, claimed, budget);
      break;
    case Role::status_word:
      add_status(at, raw, claimed, budget);
      break;
    case Role::speed_reference:
      add_reference(at, raw, value, quantity.unit, budget);
      break;
    case Role::speed_actual:
      add_turning(at, raw, budget);
      if (has_reference_in(quantity.unit)) {
        follow_speed(at, value, budget);
      }
      break;
    default:
      add_other(at, quantity.role, raw, budget);
  }
}

void AxisRecord::note_profile(const Quantity& quantity) {
  profile = quantity.profile.empty() ? profile : quantity.profile;
}

void AxisRecord::add_control(Moment at, std::uint64_t raw, const DriveProfile* claimed,
                             Budget& budget) {
  if (const auto word = static_cast<std::uint32_t>(raw); !control.repeats(at, word)) [[unlikely]] {
    control.add(at, word, budget, telling_control_bits(claimed));
  }
}

void AxisRecord::add_status(Moment at, std::uint64_t raw, const DriveProfile* claimed,
                            Budget& budget) {
  if (const auto word = static_cast<std::uint32_t>(raw); !status.repeats(at, word)) [[unlikely]] {
    status.add(at, word, budget, telling_status_bits(claimed));
  }
}

void AxisRecord::add_reference(Moment at, std::uint64_t raw, double value, const std::string& unit,
                               Budget& budget) {
  reference_is_set.add(at, raw != 0 ? 1 : 0, budget);
  if (!reference) [[unlikely]] {
    speed_unit = unit;
  }
  reference = value;
}

void AxisRecord::add_turning(Moment at, std::uint64_t raw, Budget& budget) {
  // A servo at rest dithers around zero, so only a few changes are worth keeping.
  is_turning.add(at, raw != 0 ? 1 : 0, budget, 0);
}

void AxisRecord::add_other(Moment at, Role role, std::uint64_t raw, Budget& budget) {
  const auto word = static_cast<std::uint32_t>(raw);
  if (role == Role::mode) {
    mode.add(at, word & low_byte, budget);
  } else if (role == Role::mode_display) {
    mode_display.add(at, word & low_byte, budget);
  } else if (role == Role::error_code) {
    error_code.add(at, word, budget);
  }
}

void AxisRecord::follow_speed(Moment at, double actual, Budget& budget) {
  constexpr double reached_within = 0.1;
  constexpr double still_within = 0.01;
  // Some drives report the speed without its sign.
  const double size = std::abs(*reference);
  const bool lagging = size > 0 && !is_near(std::abs(actual), size, reached_within * size);
  if (lag && lagging && is_near(*reference, lag->reference, still_within * size) &&
      is_near(actual, lag->actual, still_within * size)) {
    lag->during.to = at;
    return;
  }
  if (lag && lag->during.length() >= shortest_speed_lag && budget.admit(lags.size(), at)) {
    lags.push_back(*lag);
  }
  if (!lagging || reached_ != reference) {
    reached_ = lagging ? std::nullopt : reference;
    commands_when_reached_ = control.runs().size();
  }
  const bool fell_back = reached_ && commands_when_reached_ == control.runs().size();
  lag = lagging ? std::optional(SpeedLag{{at, at}, *reference, actual, fell_back}) : std::nullopt;
}

}  // namespace fieldlens
