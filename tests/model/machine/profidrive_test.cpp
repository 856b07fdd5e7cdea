#include <catch2/catch.hpp>

#include "bench.hpp"
#include "rig.hpp"

namespace fieldlens::model {

using test::Rig;

TEST_CASE("The NORD inverter follows section 6.1.3 of its manual") {
  test::DeviceBench bench({"nord-sk550p", GENERATE("ethercat", "enip", "powerlink", "profinet")});
  const auto answer_to = [&](std::uint32_t word, double setpoint) {
    bench.program.force_control_word(0, word);
    bench.program.set_speed(0, setpoint / 0x4000 * 100);
    bench.run_for(0.6);
    return std::pair(bench.input("status_word") & 0xFF, bench.input("speed_actual"));
  };
  using Answer = std::pair<std::uint64_t, std::uint64_t>;
  CHECK(bench.input("status_word") == 0x0000);
  CHECK(answer_to(0x0000, 0) == Answer(0x40, 0x0000));
  CHECK(answer_to(0x047E, 0) == Answer(0x31, 0x0000));
  // Section 6.1.2.2 has the whole word.
  CHECK(bench.input("status_word") == 0x0B31);
  CHECK(answer_to(0x047F, 0x2000) == Answer(0x37, 0x2000));
  CHECK(answer_to(0x047E, 0x2000) == Answer(0x31, 0x0000));
  CHECK(answer_to(0x047F, 0x1000) == Answer(0x37, 0x1000));
}

TEST_CASE("NORD turns left by bit 12, and echoes the parameter set") {
  Rig rig("nord");
  CHECK(rig.run_at(20) == 0x0B37);
  rig.send(0x9C7F);
  CHECK(rig.wait(0.5) == 0x9337);
  CHECK(rig.speed() == Approx(-20));
}

TEST_CASE("Bits 4 to 6 zero, freeze and starve the ramp generator") {
  Rig rig(GENERATE("profidrive", "abb-drives", "nord", "cia402"));
  const std::uint32_t run = rig.drive->profile().run_word | 0x70;
  rig.run_at(50);
  SECTION("without bit 4 the motor brakes at its torque limit") {
    rig.send(run & ~0x10U);
    rig.wait(0.06);
    CHECK(rig.speed() == 0);
  }
  SECTION("without bit 5 it keeps its speed") {
    rig.variables.speed_reference = 80;
    rig.send(run & ~0x20U);
    rig.wait(0.5);
    CHECK(rig.speed() == Approx(50));
  }
  SECTION("without bit 6 it ramps down") {
    rig.send(run & ~0x40U);
    rig.wait(0.2);
    CHECK(rig.speed() == Approx(30));
  }
  CHECK(rig.drive->state() == DriveState::operation_enabled);
}

TEST_CASE("A reversal goes down one ramp and up the other") {
  Rig rig("abb-drives");
  CHECK(rig.run_at(40) == 0x1337);
  rig.variables.deceleration_time = 0.5;
  rig.variables.speed_reference = -40;
  rig.send(0x0C7F);
  CHECK(rig.wait(0.4) == 0x1A37);
  CHECK(rig.speed() == Approx(-20).margin(0.2));
}

TEST_CASE("The motor's torque and current follow inertia and load") {
  Rig rig("profidrive");
  rig.run_at(50);
  CHECK(rig.variables.torque == Approx(20));
  rig.drive->set_load(100);
  rig.wait(0.1);
  CHECK(rig.variables.current == Approx(100));
  rig.variables.speed_reference = 100;
  rig.send(0x047F);
  rig.wait(0.1);
  CHECK(rig.variables.torque == Approx(125));
  rig.drive->set_load(400);
  CHECK((rig.wait(0.2) & 0x0107) == 0x0007);
  CHECK(rig.speed() == 0);
  CHECK(rig.variables.torque == 200);
}

TEST_CASE("PROFIdrive jogs from standstill with its ramp generator off") {
  Rig rig("profidrive");
  rig.send(0x0406);
  rig.send(0x050F);
  rig.wait(0.2);
  CHECK(rig.speed() == Approx(10));
  rig.send(0x040F);
  rig.wait(0.05);
  CHECK(rig.speed() == Approx(5));
  rig.wait(0.1);
  rig.send(0x060F);
  rig.wait(0.2);
  CHECK(rig.speed() == Approx(-10));
  rig.send(0x057F);
  rig.wait(0.2);
  CHECK(rig.speed() == 0);
}

TEST_CASE("The FPBA-01 positions by the start sequence of its manual") {
  constexpr std::uint32_t task_bits = 0x3C00;
  Rig rig("profidrive-positioning", {.is_abb = true});
  rig.variables.target_position = 40'000;
  CHECK((rig.send(0x0406) & 0x7F) == 0x31);
  CHECK((rig.send(0x040F) & 0x7F) == 0x37);
  rig.send(0x043F);
  rig.send(0x047F);
  CHECK((rig.wait(0.3) & task_bits) == 0x1000);

  SECTION("to its target") {
    rig.send(0x043F);
    CHECK((rig.wait(1.5) & task_bits) == 0x2400);
    CHECK(rig.variables.position == Approx(40'000).margin(1));
  }
  SECTION("with an intermediate stop") {
    rig.send(0x041F);
    CHECK((rig.wait(0.5) & task_bits) == 0x2000);
    rig.send(0x043F);
    CHECK((rig.wait(2) & task_bits) == 0x2400);
  }
  SECTION("unless the task is rejected") {
    rig.send(0x042F);
    rig.wait(0.5);
    rig.send(0x043F);
    CHECK((rig.wait(2) & task_bits) == 0x2000);
    CHECK(rig.variables.position < 10'000);
  }
  SECTION("or replaced") {
    rig.variables.target_position = -500;
    rig.send(0x043F);
    rig.send(0x047F);
    rig.wait(2);
    CHECK(rig.variables.position == Approx(-500).margin(1));
  }
}

TEST_CASE("The FPBA-01 homes while bit 11 is set") {
  Rig rig("profidrive-positioning");
  rig.variables.home_offset = 100;
  rig.send(0x0406);
  rig.send(0x040F);
  rig.send(0x0C0F);
  CHECK((rig.wait(0.1) & 0x2C00) == 0);
  rig.send(0x040F);
  CHECK((rig.wait(1) & 0x2C00) == 0x2000);
  rig.send(0x0C0F);
  CHECK((rig.wait(1) & 0x2C00) == 0x2C00);
  CHECK(rig.variables.position == Approx(100));
}

}  // namespace fieldlens::model
