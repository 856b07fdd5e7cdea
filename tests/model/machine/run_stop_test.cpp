// The drives that run when told to.

#include <catch2/catch.hpp>

#include "bench.hpp"
#include "rig.hpp"

namespace fieldlens::model {

TEST_CASE("An Emotron drive runs while it has a run bit and a direction") {
  test::Rig rig("emotron");
  rig.variables.speed_reference = 30;
  CHECK(rig.send(0x0001) == 0x0080);
  CHECK(rig.send(0x0002) == 0x0080);
  CHECK(rig.send(0x0203) == 0x0283);
  rig.send(0x0305);
  CHECK(rig.wait(0.4) == 0x0285);
  CHECK(rig.speed() == Approx(-30));
  rig.variables.bipolar_reference = 10;
  rig.send(0x0007);
  CHECK(rig.wait(0.5) == 0x0083);
  CHECK(rig.speed() == Approx(10));
  rig.send(0x0103);
  CHECK(rig.wait(0.1) == 0x0183);
  CHECK(rig.variables.torque == Approx(30));
}

TEST_CASE("Emotron's Basic data shows a warning and a trip in one place") {
  test::DeviceBench bench({"emotron-vfx", "profinet"});
  bench.start(-100);
  CHECK(bench.input("analogue_output_1") == 255);
  bench.device->apply({Influence::Kind::warn, 9});
  CHECK(bench.input("status_word") == (0x0085 | 9 << 10));
  bench.device->lose_master();
  CHECK(bench.input("status_word") == (0x8080 | 8 << 10));
  CHECK(bench.read("31101") == 8);
}

TEST_CASE("Over Modbus the Basic data is two registers") {
  test::DeviceBench bench({"emotron-vfx", "modbus"});
  bench.device->advance_to(std::chrono::seconds(1));
  CHECK_FALSE(bench.write("49971", 0x0280));
  CHECK_FALSE(bench.write("49972", 0x0203));
  bench.device->advance_to(std::chrono::seconds(2));
  CHECK(bench.read("49972") == 0x0283);
  CHECK(bench.device->speed() == Approx(100.0 * 0x280 / 1023));
}

TEST_CASE("Emotron's Extended mode reaches parameters through process data") {
  test::DeviceBench bench({"emotron-vfx", "profibus", "", "Extended"});
  CHECK(bench.read("43035") == 8);
  bench.start(50);
  const auto ask = [&](std::uint64_t first, std::uint64_t second) {
    const Layout layout{.signals = {{{.role = Role::extended_request}, 0, 32}}};
    std::array<std::uint8_t, 4> data{};
    layout.signals[0].put(data, first | second << 16);
    bench.device->take_outputs(layout, data);
    const std::uint64_t answer = bench.input("extended_answer");
    return std::vector{answer & 0xFFFF, answer >> 16};
  };
  using Words = std::vector<std::uint64_t>;
  CHECK(ask(43011, 1) == Words{43011, 1});
  CHECK(ask(0xFFFF, 43011) == Words{43011, 1});
  CHECK(ask(43044, 90) == Words{0xFF01, 43044});
  CHECK(ask(0xFFFF, 43899) == Words{0xFF02, 43899});
  CHECK(ask(31002, 1) == Words{0xFF03, 31002});
  CHECK(ask(0, 0) == Words{0, 0});
}

TEST_CASE("The soft starter ramps to full speed and closes its bypass") {
  test::Rig rig("emotron-tsa");
  CHECK(rig.send(0x0007) == 0x0080);
  CHECK(rig.send(0x0403) == 0x0183);
  CHECK(rig.wait(1.1) == 0x01C3);
  CHECK(rig.send(0x0000) == 0x0083);
  CHECK(rig.wait(1.1) == 0x0080);
  rig.send(0x0005);
  CHECK(rig.wait(1.1) == 0x00C5);
}

TEST_CASE("The soft starter jogs at no more than 30 %") {
  test::Rig rig("emotron-tsa");
  CHECK(rig.send(0x0300) == 0x0080);
  rig.send(0x0100);
  CHECK(rig.wait(0.5) == 0x0083);
  CHECK(rig.speed() == Approx(10));
  rig.variables.jog_reverse = 80;
  rig.send(0x0200);
  CHECK(rig.wait(0.5) == 0x0085);
  CHECK(rig.speed() == Approx(-30));
}

TEST_CASE("A CIP drive passes the states of its Control Supervisor") {
  CHECK(Drive::make(*find_profile("cip_ac_drive"))->status_word() == 0x0100);
  test::Rig rig("cip_ac_drive");
  rig.variables.speed_reference = 20;
  CHECK(rig.send(0x01) == 0x0310);
  CHECK(rig.send(0x60) == 0x0370);
  CHECK(rig.send(0x63) == 0x0370);
  rig.send(0x60);
  CHECK(rig.send(0x62) == 0x0478);
  CHECK(rig.wait(0.3) == 0x04F8);
  CHECK(rig.send(0x63) == 0x04F8);
  CHECK(rig.send(0x60) == 0x0578);
  CHECK(rig.send(0x61) == 0x0474);
  CHECK(rig.trip() == 0x0665);
  CHECK(rig.wait(0.2) == 0x0761);
  // The run bit is still set, but a start takes an edge.
  CHECK(rig.send(0x65) == 0x0370);
  rig.send(0x60);
  CHECK(rig.send(0x21) == 0x04B4);
}

TEST_CASE("CIP's basic assemblies need no network bits") {
  test::Rig rig("cip_ac_drive_basic");
  CHECK(rig.run_at(40) == 0x0004);
  CHECK(rig.speed() == Approx(40));
  rig.trip();
  CHECK(rig.wait(0.2) == 0x0001);
}

}  // namespace fieldlens::model
