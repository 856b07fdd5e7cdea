#include "fieldlens/profile/extended_channel.hpp"

#include <fmt/core.h>

#include <utility>

#include "fieldlens/wire/field.hpp"

namespace fieldlens {
namespace {

// A request is (read mark, number) or (number, value); an answer is (number, value) or (exception,
// number). The first word is the low one.
constexpr std::uint32_t extended_read_mark = 0xFFFF;
constexpr std::uint32_t first_extended_exception = 0xFF00;

constexpr auto extended_exceptions = std::to_array<NamedValue>({
    {0xFF01, "not allowed now, as while the motor runs"},
    {0xFF02, "no such parameter"},
    {0xFF03, "outside the limits, or the parameter is read-only"},
});

}  // namespace

void ExtendedChannel::request(std::uint64_t raw, Moment at) {
  const auto words = static_cast<std::uint32_t>(raw);
  if (std::exchange(request_, words) != words) {
    requested_at_ = (request_ & 0xFFFF) != 0 ? std::optional(at) : std::nullopt;
  }
}

std::optional<ParameterAccessed> ExtendedChannel::answer(std::uint64_t raw, Moment at,
                                                         DeviceId device, const DeviceType& type) {
  const auto words = static_cast<std::uint32_t>(raw);
  const bool is_new = std::exchange(answer_, words) != words;
  const bool reads = (request_ & 0xFFFF) == extended_read_mark;
  const std::uint32_t number = reads ? request_ >> 16 : request_ & 0xFFFF;
  const std::uint32_t first = answer_ & 0xFFFF;
  const std::uint32_t second = answer_ >> 16;
  // The answer to an earlier request stands until the drive has caught up.
  const bool failed = first >= first_extended_exception && second == number && is_new;
  const bool done = first == number && (reads || is_new || answer_ == request_);
  if (!requested_at_ || !(failed || done)) {
    return std::nullopt;
  }
  ParameterAccessed access{.at = at,
                           .requested_at = std::exchange(requested_at_, std::nullopt),
                           .device = device,
                           .operation = reads ? Operation::read : Operation::write,
                           .address = std::to_string(number)};
  if (!reads || !failed) {
    access.value = std::uint64_t{reads ? second : request_ >> 16};
  }
  if (failed) {
    access.error = Code{first, fmt::format("0x{:04X}", first),
                        std::string(name_of(extended_exceptions, first, "unknown exception"))};
  }
  explain(type, {ParameterKey::Space::own_number, number}, access);
  return access;
}

void ExtendedChannels::learn(const LayoutLearned& event) {
  const std::pair key(event.device, event.channel);
  halves_.erase(key);
  if (event.layout == nullptr || halves_.size() >= most_devices) {
    return;
  }
  for (const Signal& signal : event.layout->signals) {
    const Role role = signal.quantity.role;
    if (role == Role::extended_request || role == Role::extended_answer) {
      halves_[key] = signal;
    }
  }
}

std::optional<ParameterAccessed> ExtendedChannels::take(const ProcessData& cycle,
                                                        const DeviceType& type) {
  const auto half = halves_.find({cycle.device, cycle.channel});
  const std::optional<std::uint64_t> raw = half != halves_.end() && cycle.ignored_because.empty()
                                               ? half->second.raw(cycle.data)
                                               : std::nullopt;
  if (!raw) {
    return std::nullopt;
  }
  ExtendedChannel& channel = channels_[cycle.device];
  if (half->second.quantity.role == Role::extended_answer) {
    return channel.answer(*raw, cycle.at, cycle.device, type);
  }
  channel.request(*raw, cycle.at);
  return std::nullopt;
}

}  // namespace fieldlens
