#include <catch2/catch.hpp>

#include "fieldlens/profile/profidrive/telegram.hpp"
#include "support/files.hpp"

using namespace fieldlens;

namespace {

std::string signal_names(const Layout& layout) {
  std::string names;
  for (const Signal& signal : layout.signals) {
    names += (names.empty() ? "" : " ") + signal.quantity.name;
  }
  return names;
}

double value_in(const Signal& signal, std::string_view hex_data) {
  const std::uint64_t raw = signal.raw(test::from_hex(hex_data)).value_or(0);
  return signal.quantity.value_of(raw, signal.bit_length);
}

}  // namespace

TEST_CASE("PROFIdrive and ABB Drives status words name their state") {
  const DriveProfile& profile =
      *find_profile(GENERATE("profidrive", "abb-drives", "profidrive-positioning"));
  CHECK(profile.state_of(0x1240)->meaning == DriveState::switch_on_inhibited);
  CHECK(profile.state_of(0x0270)->meaning == DriveState::switch_on_inhibited);
  CHECK(profile.state_of(0x0230)->meaning == DriveState::not_ready);
  CHECK(profile.state_of(0x1231)->meaning == DriveState::ready_to_switch_on);
  CHECK(profile.state_of(0x1233)->meaning == DriveState::switched_on);
  CHECK(profile.state_of(0x0337)->meaning == DriveState::operation_enabled);
  CHECK(profile.state_of(0x0213)->meaning == DriveState::quick_stop);
  CHECK(profile.state_of(0x1238)->meaning == DriveState::fault);
  CHECK(profile.state_of(0x0278)->meaning == DriveState::fault);
  CHECK(profile.state_of(0x0004) == nullptr);

  CHECK(profile.command_of(0x047D).meaning == Command::disable_voltage);
  CHECK(profile.command_of(0x047B).meaning == Command::quick_stop);
  CHECK(profile.command_of(0x0477).meaning == Command::switch_on);
}

TEST_CASE("PROFIdrive's bits have other names in positioning") {
  const DriveProfile& speed = *find_profile("profidrive");
  CHECK(bit_name(speed.control_bits, 6, std::nullopt) == "Enable setpoint");
  CHECK(bit_name(speed.control_bits, 6, 2) == "Activate traversing task");
  const DriveProfile& positioning = *find_profile("profidrive-positioning");
  CHECK(bit_name(positioning.control_bits, 6, std::nullopt) == "Activate traversing task");
  CHECK(bit_name(positioning.status_bits, 10, std::nullopt) == "Target position reached");
  CHECK(bit_name(positioning.status_bits, 3, std::nullopt) == "Fault");
}

TEST_CASE("The signals of each standard telegram fill it exactly") {
  const auto number = GENERATE(1U, 2U, 3U, 4U, 5U, 6U, 7U, 8U, 9U, 20U);
  const Direction direction = GENERATE(Direction::output, Direction::input);
  const profidrive::Telegram& telegram = *profidrive::standard_telegram(number);
  std::size_t words = 0;
  for (const std::uint8_t signal :
       direction == Direction::output ? telegram.outputs : telegram.inputs) {
    words += signal != 0 ? profidrive::standard_signal(signal)->words : 0U;
  }
  CHECK(2 * words == telegram.size(direction));
}

TEST_CASE("A standard telegram scales as PROFIdrive, whatever profile is supposed") {
  const DriveProfile* abb = find_profile("abb-drives");
  const auto layout = [&](std::uint32_t number, Direction direction) {
    return profidrive::layout_of(*profidrive::standard_telegram(number), direction, abb,
                                 Origin::wire);
  };
  CHECK(value_in(layout(1, Direction::output)->signals[1], "047F 2000") == Approx(50));
  CHECK(value_in(layout(2, Direction::input)->signals[1], "0337 C0000000 0000") == Approx(-100));
  CHECK(signal_names(*layout(20, Direction::input)) ==
        "status_word speed_actual output_current active_current active_power namur_messages");
}

TEST_CASE("A PPO's words follow its PKW part and scale as its profile does") {
  const auto layout = [](std::string_view profile) {
    return profidrive::layout_of(*profidrive::ppo(2), Direction::output, find_profile(profile),
                                 Origin::wire);
  };
  constexpr std::string_view data = "0000 0000 0000 0000 047F 2710 0000 0000 0000 0000";
  CHECK(signal_names(*layout("abb-drives")) ==
        "control_word speed_reference output_pzd3 output_pzd4 output_pzd5 output_pzd6");
  CHECK(value_in(layout("abb-drives")->signals[0], data) == 0x047F);
  CHECK(value_in(layout("abb-drives")->signals[1], data) == Approx(50));
  CHECK(value_in(layout("profidrive")->signals[1], data) == Approx(61.035).epsilon(0.001));
  CHECK(layout("profidrive-positioning")->signals[1].quantity.role == Role::none);

  CHECK(profidrive::ppo(7)->size(Direction::input) == 32);
  CHECK(profidrive::ppo_with(false, 10)->name == "PPO 6");
  CHECK(profidrive::ppo(9) == nullptr);
}
