#include "fieldlens/record/signal_tap.hpp"

namespace fieldlens {

SignalTap::SignalTap(const Signal& signal, Origin origin, AxisRecord& axis)
    : signal_(&signal),
      axis_(&axis),
      origin_(origin),
      role_(signal.quantity.role),
      offset_(signal.bit_offset / 8) {
  axis.note_profile(signal.quantity);
  if (signal.bit_offset % 8 != 0 || signal.quantity.bytes_swapped) {
    return;
  }
  const bool is_little = signal.order == ByteOrder::little;
  if (signal.bit_length == 16) {
    form_ = is_little ? Form::little16 : Form::big16;
  } else if (signal.bit_length == 32 && is_little && !signal.quantity.words_swapped) {
    form_ = Form::little32;
  }
}

std::uint64_t SignalTap::raw_in(ByteView data) const {
  if (form_ == Form::little16) [[likely]] {
    return load_as<std::uint16_t>(data.subspan(offset_), ByteOrder::little);
  }
  if (form_ == Form::big16) {
    return load_as<std::uint16_t>(data.subspan(offset_), ByteOrder::big);
  }
  return form_ == Form::little32 ? load_as<std::uint32_t>(data.subspan(offset_), ByteOrder::little)
                                 : signal_->raw(data).value_or(0);
}

double SignalTap::value_of(std::uint64_t raw) const {
  return signal_->quantity.value_of(raw, signal_->bit_length);
}

void SignalTap::take(Moment at, ByteView data, const DriveProfile* claimed, Budget& budget) {
  const std::uint64_t raw = raw_in(data);
  AxisRecord& axis = *axis_;
  if (role_ == Role::control_word) {
    axis.add_control(at, raw, claimed, budget);
    ++axis.control_cycles;
  } else if (role_ == Role::status_word) {
    axis.add_status(at, raw, claimed, budget);
    axis.origin = origin_;
    ++axis.status_cycles;
  } else if (role_ == Role::speed_reference) {
    axis.add_reference(at, raw, value_of(raw), signal_->quantity.unit, budget);
    ++axis.reference_cycles;
  } else if (role_ == Role::speed_actual) {
    axis.add_turning(at, raw, budget);
    if (!is_in_reference_unit_) [[unlikely]] {
      is_in_reference_unit_ = axis.has_reference_in(signal_->quantity.unit);
    }
    if (is_in_reference_unit_) {
      axis.follow_speed(at, value_of(raw), budget);
    }
  } else {
    axis.add_other(at, role_, raw, budget);
  }
}

}  // namespace fieldlens
