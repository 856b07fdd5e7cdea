#include "fieldlens/model/bus/powerlink/error_signalling.hpp"

#include <utility>

namespace fieldlens::model::powerlink {
namespace {

constexpr std::size_t entry_size = 20;
/// As many as fit a StatusResponse, beside the one that ends the list.
constexpr std::size_t most_entries = 13;

}  // namespace

void ErrorSignalling::add(const objects::ErrorReport& error, Duration now) {
  using Entry = codec::ErrorEntry;
  constexpr unsigned for_emergency_queue = 0x4000;
  const Entry::Mode mode = error.is_gone ? Entry::Mode::cleared : Entry::Mode::active;
  const std::uint16_t of_device = device_profile_ != 0 ? device_profile_ : Entry::vendor_profile;
  const auto nanoseconds = static_cast<std::uint64_t>(now.count());
  Writer out;
  out.le16(for_emergency_queue | static_cast<unsigned>(mode) << 12 |
           (error.axis == 0 ? Entry::communication_profile : of_device));
  out.le16(error.code).le32(nanoseconds / 1'000'000'000).le32(nanoseconds % 1'000'000'000);
  if (waiting_.size() < most_entries) {
    waiting_.push_back(out.le64(error.axis).take());
  }
  announce();
}

void ErrorSignalling::take_flags(std::uint8_t received, bool is_invitation) {
  if (is_invitation) {
    is_reset_ = (received & flags::exception_reset) != 0;
  }
  acknowledged_ = !is_reset_ && (received & flags::exception_acknowledge) != 0;
  if (is_reset_) {
    is_new_ = false;
    shown_.clear();
  }
  announce();
}

void ErrorSignalling::announce() {
  if (!is_reset_ && is_new_ == acknowledged_ && !waiting_.empty()) {
    shown_ = std::exchange(waiting_, {});
    is_new_ = !is_new_;
  }
}

std::uint8_t ErrorSignalling::own_flags(bool is_invited) const {
  return (is_new_ ? flags::exception_new : 0) |
         (is_invited && is_reset_ ? flags::exception_clear : 0);
}

void ErrorSignalling::add_entries(Writer& out) const {
  const std::size_t start = out.size();
  for (const Bytes& entry : shown_) {
    out.bytes(entry);
  }
  // An empty entry ends the list, which has room for at least two.
  out.zeros(entry_size).pad_to(start + 2 * entry_size);
}

}  // namespace fieldlens::model::powerlink
