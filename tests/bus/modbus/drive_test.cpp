#include <catch2/catch.hpp>

#include "bus/modbus/traffic.hpp"

namespace fieldlens::test {
namespace {

constexpr std::string_view drive_id = "modbus/192.0.2.6/1";

/// Writes data set 1 from `first` on, and reads data set 2 in the same request.
void command_abb_drive(ModbusConnection& link, unsigned first, unsigned control, unsigned status) {
  for (int i = 0; i < 5; ++i) {
    link.exchange(fmt::format("17 0003 0002 {:04x} 0002 04 {:04x} 2710", first, control),
                  fmt::format("17 04 {:04x} {:04x}", status, status == 0x1237 ? 10000 : 0));
  }
}

TEST_CASE("a known type's control and status registers are process data") {
  ModbusConnection link;
  command_abb_drive(link, 0, 0x047E, 0x1231);
  command_abb_drive(link, 0, 0x047F, 0x1237);
  link.exchange("03 0899 0002", "03 04 0032 0064");

  const Analysis known = link.analyse("abb-reta-02");
  CHECK(known.states(drive_id) == Strings{"2 ready_to_switch_on", "12 operation_enabled"});
  CHECK(known.signal(drive_id, "speed_actual") == std::vector<double>{0, 50});
  CHECK(accesses_of(known) == Strings{"read 22.02 50", "read 22.03 100"});
  CHECK(known.codes().empty());

  const Analysis unknown = link.analyse();
  CHECK_FALSE(unknown.device(drive_id).drive);
  CHECK(unknown.parameters().size() == 21);
}

TEST_CASE("Emotron's Basic data is control when written and status when read") {
  ModbusConnection link;
  link.exchange("10 26f2 0002 04 03ff 0083", "10 26f2 0002");
  link.exchange("03 26f2 0002", "03 04 0000 0003");
  link.exchange("03 0bc2 0001", "03 02 0001");
  const Analysis analysis = link.analyse("emotron-vfx");
  CHECK(analysis.signal(drive_id, "control_word") == std::vector<double>{0x83});
  CHECK(analysis.signal(drive_id, "speed_reference").at(0) == Approx(100));
  CHECK(analysis.signal(drive_id, "status_word") == std::vector<double>{3});
  CHECK(accesses_of(analysis) == Strings{"read 43011 1"});
}

TEST_CASE("control words that land in the reference are off by one") {
  ModbusConnection link;
  command_abb_drive(link, 1, 0x047E, 0x1240);
  command_abb_drive(link, 1, 0x047F, 0x1240);
  const Analysis analysis = link.analyse("abb-reta-02");
  REQUIRE_FALSE(analysis.codes().empty());
  CHECK(analysis.codes().front() == "modbus.address_offset");
  CHECK(analysis.finding("modbus.address_offset").inferred);
  CHECK(link.analyse().codes().empty());
}

TEST_CASE("a reference that passes through the values of control words is no such slip") {
  ModbusConnection link;
  for (unsigned reference = 0x03F0; reference < 0x0510; ++reference) {
    const std::string write = fmt::format("06 0001 {:04x}", reference);
    link.exchange(write, write);
  }
  CHECK(link.analyse("abb-reta-02").codes().empty());
}

TEST_CASE("a refused address next to a known register is explained") {
  const auto codes_after_refusing = [](unsigned address) {
    ModbusConnection link;
    link.exchange(fmt::format("03 {:04x} 0001", address), "83 02");
    return link.analyse("emotron-vfx").codes();
  };
  const Strings explained{"modbus.address_offset", "param.rejected"};
  CHECK(codes_after_refusing(9972) == explained);
  CHECK(codes_after_refusing(49972) == explained);
  CHECK(codes_after_refusing(9980) == Strings{"param.rejected"});
}

}  // namespace
}  // namespace fieldlens::test
