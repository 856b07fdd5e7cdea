#pragma once

#include "fieldlens/record/axis_record.hpp"

namespace fieldlens {

/// Carries one signal from each cycle's data to its axis, with all that is the same in every cycle
/// worked out beforehand. The signal and the axis must outlive it.
class SignalTap {
 public:
  SignalTap(const Signal& signal, Origin origin, AxisRecord& axis);

  /// The data must be long enough for the signal.
  void take(Moment at, ByteView data, const DriveProfile* claimed, Budget& budget);

 private:
  std::uint64_t raw_in(ByteView data) const;
  double value_of(std::uint64_t raw) const;

  const Signal* signal_;
  AxisRecord* axis_;
  Origin origin_;
  Role role_;
  std::size_t offset_;
  /// Nearly all signals are plain numbers of two or four bytes.
  enum class Form : std::uint8_t { little16, big16, little32, other } form_ = Form::other;
  bool is_in_reference_unit_ = false;
};

}  // namespace fieldlens
