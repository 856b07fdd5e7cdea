#include "fieldlens/bus/cip/ac_drive.hpp"

#include <cmath>

#include "fieldlens/profile/drive_profile.hpp"

namespace fieldlens::cip {
namespace {

constexpr auto drive_assemblies = std::to_array<DriveAssembly>({
    {20, Direction::output, 4, false},
    {21, Direction::output, 4, true},
    {22, Direction::output, 6, false},
    {23, Direction::output, 6, true},
    {70, Direction::input, 4, false},
    {71, Direction::input, 4, true},
    {72, Direction::input, 6, false},
    {73, Direction::input, 6, true},
});

}  // namespace

std::shared_ptr<const Layout> DriveAssembly::layout(Origin origin, int speed_scale) const {
  const bool output = direction == Direction::output;
  const Role word = output ? Role::control_word : Role::status_word;
  const Role speed = output ? Role::speed_reference : Role::speed_actual;

  Layout made{.origin = origin};
  const auto add = [&](Quantity quantity) {
    const auto offset = static_cast<std::uint32_t>(16 * made.signals.size());
    made.signals.push_back({std::move(quantity), offset, 16});
  };
  add({.name = std::string(to_string(word)), .role = word});
  add({.name = std::string(to_string(speed)),
       .role = speed,
       .type = NumberType::signed_integer,
       .scale = std::ldexp(1.0, -speed_scale),
       .unit = "rpm"});
  if (size > 4) {
    add({.name = output ? "torque_reference" : "torque_actual",
         .type = NumberType::signed_integer});
  }
  return std::make_shared<const Layout>(std::move(made));
}

const DriveAssembly* find_drive_assembly(std::optional<std::uint32_t> instance,
                                         Direction direction) {
  for (const DriveAssembly& assembly : drive_assemblies) {
    if (assembly.instance == instance && assembly.direction == direction) {
      return &assembly;
    }
  }
  return nullptr;
}

std::optional<std::uint32_t> guess_input_assembly(ByteView data) {
  constexpr std::uint32_t faulted_and_running = 0x0005;
  if (data.size() != 4) {
    return std::nullopt;
  }
  const auto word = static_cast<std::uint32_t>(load(data.first(2), ByteOrder::little));
  if ((word & ~faulted_and_running) == 0) {
    return 70;
  }
  const bool has_drive_state = data[1] != 0;
  if (has_drive_state && find_profile(extended_drive_profile)->state_of(word) != nullptr) {
    return 71;
  }
  return std::nullopt;
}

}  // namespace fieldlens::cip
