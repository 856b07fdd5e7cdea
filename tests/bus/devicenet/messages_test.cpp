#include <catch2/catch.hpp>

#include "bus/devicenet/master.hpp"

using namespace fieldlens;
using namespace fieldlens::test;
using namespace std::chrono_literals;

TEST_CASE("A polled AC drive starts") {
  Master net;
  net.go_online();
  net.connect_drive();
  net.start_drive();
  const Analysis analysis = net.analysis();
  CHECK(analysis.device_ids() == Strings{"devicenet/5"});
  CHECK(analysis.device(Master::slave).identity.vendor_id == 90U);
  CHECK(analysis.states(Master::slave) == Strings{"14 ready_to_switch_on", "36 operation_enabled"});
  CHECK(analysis.signal(Master::slave, "speed_reference") == std::vector<double>{0, 1500});
  CHECK(analysis.device(Master::slave).channels.at(0).watchdog == 100ms);
  CHECK(analysis.summary(3) == "1 → 5: Allocate DeviceNet/1");
  CHECK(analysis.codes().empty());
  CHECK(analysis.unlisted_fields().empty());
}

TEST_CASE("The connection paths name the assemblies") {
  Master net;
  net.connect_drive();
  net.exchange("0e 05 02 0e", "8e 2004 2446 3003");
  net.exchange("0e 05 02 10", "8e 62 3134");
  net.poll(3, "0100 dc05", "0400 dc05");
  const Analysis analysis = net.analysis();
  const DriveReport drive = analysis.device(Master::slave).drive.value_or(DriveReport{});
  REQUIRE(drive.profile != nullptr);
  CHECK(drive.profile->id == "cip_ac_drive_basic");
  CHECK(drive.origin == Origin::wire);
  CHECK(analysis.signal(Master::slave, "speed_reference") == std::vector<double>{1500});
}

TEST_CASE("Requests are read in every body format, agreed or guessed") {
  const auto [format, request, address] = GENERATE(table<std::string, std::string, std::string>({
      {"00", "0e 0f 07 01", "0x0F/7/1"},
      {"01", "0e a2 1f79 05", "0xA2/31007/5"},
      {"02", "0e 0003 1f79 05", "0x300/31007/5"},
      {"03", "0e a200 07 05", "0xA2/7/5"},
      {"04", "01 04 2064 2402", "0x64/2"},
  }));
  INFO(request);
  Master net;
  if (GENERATE(true, false)) {
    net.allocate("01", "cb" + format);
  }
  net.exchange(request, format == "04" ? "81 2a00" : "8e 2a00");
  CHECK(net.analysis().parameters().at(0).address == address);
}

TEST_CASE("A write in an unknown body format gets no invented address") {
  Master net;
  net.exchange("10 a2 1f79 05 2a", "94 0e ff");
  const Analysis analysis = net.analysis();
  CHECK(analysis.parameters().at(0).address == "0xA2");
  CHECK_THAT(analysis.finding("param.rejected").title, Catch::Contains("attribute not settable"));
}

TEST_CASE("An Emotron drive's parameters and basic data are named") {
  Master net;
  net.allocate("03", "cb 01");
  net.exchange("0e a2 1f79 05", "8e 2a00");
  net.poll(3, "00000000", "00000000");
  const Analysis analysis = net.analysis({.devices = {"5=emotron-vfx"}});
  CHECK(analysis.parameters().at(0).address == "31007");
  CHECK(analysis.signal(Master::slave, "status_word").size() == 1);
}

TEST_CASE("Explicit fragments are put together, and a repeated one counts once") {
  Master net;
  net.allocate();
  net.can(Master::request_id, "41 0e 01 01 07");
  net.can(Master::response_id, "c1 00 8e 0c 436f6e76");
  net.can(Master::request_id, "c1 c0 00");
  net.can(Master::response_id, "c1 41 65796f722064");
  SECTION("whole") {
    net.can(Master::response_id, "c1 41 65796f722064");
    net.can(Master::request_id, "c1 c1 00");
    net.can(Master::response_id, "c1 82 7276");
    CHECK(net.analysis().device(Master::slave).identity.name == "Conveyor drv");
  }
  SECTION("with one missing") {
    net.can(Master::response_id, "c1 83 7276");
    CHECK(net.analysis().parameters().empty());
  }
}

TEST_CASE("A UCMM connection carries requests on the identifiers it was given") {
  Master net;
  net.can(0x781, "05 4b 01 0a");
  net.can(0x745, "01 cb 01 03 0a00");
  net.can(0x281, "05 10 0f 0701 01 2a");
  net.can(0x0C5, "01 90");
  const auto accesses = net.analysis().parameters();
  REQUIRE(accesses.size() == 1);
  CHECK(accesses[0].address == "0x0F/263/1");
  CHECK(as_number(accesses[0].value) == 42);
}

TEST_CASE("I/O of more than eight bytes is put together") {
  Master net;
  const bool sizes_seen = GENERATE(true, false);
  if (sizes_seen) {
    net.allocate();
    net.read_sizes(10, 2);
  } else {
    net.can(Master::poll_response_id, "81 08090a");
  }
  FrameNumber last = 0;
  for (int i = 0; i < 4; ++i) {
    net.can(Master::poll_id, "1122");
    net.can(Master::poll_response_id, "00 01020304050607");
    last = net.can(Master::poll_response_id, "81 08090a");
  }
  const Analysis analysis = net.analysis();
  CHECK(analysis.field(last, "devicenet.data") == "0102030405060708090a");
  CHECK(analysis.device(Master::slave).channels.at(1).size == 10);
  CHECK(analysis.device(Master::slave).channels.at(1).cadence.intervals.count() == 3);
}

TEST_CASE("Eight bytes that start with zero are no fragment") {
  Master net;
  const FrameNumber last = net.poll(4, "1122", "00 01020304050607");
  CHECK(net.analysis().field(last, "devicenet.data") == "0001020304050607");
}

TEST_CASE("Strobed and change-of-state nodes are recognised in mid-run") {
  Master net;
  for (int i = 0; i < 5; ++i) {
    net.can(0x408, "8000000000000000");
    net.can(0x387, "aa");
    net.can(0x349, "bbcc");
    net.can(0x44A, "");
  }
  const Analysis analysis = net.analysis();
  CHECK(analysis.device_ids() == Strings{"devicenet/7", "devicenet/9"});
  CHECK(analysis.device("devicenet/7").channels.size() == 2);
  CHECK(analysis.device("devicenet/9").channels.at(0).size == 2);
  CHECK(analysis.codes(Severity::warning).empty());
}

TEST_CASE("Polls and their answers alone are DeviceNet") {
  Master net;
  net.start_drive();
  const Analysis analysis = net.analysis();
  CHECK(analysis.device_ids() == Strings{"devicenet/5"});
  CHECK(analysis.states(Master::slave).back() == "24 operation_enabled");
}

TEST_CASE("Identifiers that only happen to fit are not DeviceNet, unless the user says so") {
  Master net;
  for (int i = 0; i < 30; ++i) {
    net.poll(1, "1122", "3344");
    for (const std::uint32_t id : {0x0A0, 0x130, 0x2F0}) {
      net.can(id, "0102030405060708");
    }
    net.can(0x50F, "00 010203040506");
  }
  CHECK(net.analysis().report().capture.buses.count("devicenet") == 0);
  CHECK(net.analysis({.buses = {"devicenet"}}).report().device(Master::slave) != nullptr);
}

TEST_CASE("Random frames do no harm") {
  Master net;
  std::uint64_t state = 1;
  const auto next = [&] {
    return (state = state * 6364136223846793005U + 1442695040888963407U) >> 33;
  };
  for (int i = 0; i < 3000; ++i) {
    std::string data;
    for (std::uint64_t size = next() % 9; size > 0; --size) {
      data += fmt::format("{:02x}", next() & (next() % 2 == 0 ? 0xFF : 0x8F));
    }
    net.can(static_cast<std::uint32_t>(next() % 0x800), data);
  }
  CHECK(net.analysis().report().capture.buses.count("devicenet") == 0);
  CHECK(net.analysis({.buses = {"devicenet"}}).unlisted_fields().empty());
}
