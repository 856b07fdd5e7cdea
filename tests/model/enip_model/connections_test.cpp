#include <catch2/catch.hpp>

#include "model/enip_model/bench.hpp"

namespace fieldlens::test {
namespace {

using namespace std::chrono_literals;

/// A Forward Open for one NORD inverter, every 10 ms with a time-out of 40 ms.
struct Opening {
  std::size_t serial = 1;
  std::string_view interval = "10270000";
  std::size_t output = 0x4800 | 18;
  std::size_t input = 0x4800 | 14;
  std::string_view transport = "01";
  std::string_view path = "2004 2401 2c64 2c65";

  std::string text() const {
    return fmt::format(
        "54 02 2006 2401 0a01 00000000 78563412 {0} 3412 01000000 00 000000 {1} {2} {1} {3} {4} "
        "{5:02x} {6}",
        EnipBench::word(serial), interval, EnipBench::word(output), EnipBench::word(input),
        transport, from_hex(path).size() / 2, path);
  }
};

struct ConnectionBench : EnipBench {
  ConnectionBench() : EnipBench("nord-sk550p") {}

  /// The general status, and then the additional words.
  std::string open(const Opening& opening) {
    const Bytes reply = from_hex(ask(opening.text()));
    if (reply.at(2) == 0) {
      id = hex(slice(reply, 4, 4));
    }
    return hex(slice(reply, 2, 1)) + hex(slice(reply, 4, 2U * reply.at(3)));
  }

  /// Sends ten cycles of outputs, and returns how many inputs came.
  std::size_t command_drive(std::string_view control_word, std::string_view run = "01") {
    std::size_t inputs = 0;
    for (int cycle = 0; cycle < 10; ++cycle) {
      const std::string count = word(++sequence);
      deliver(
          envelope(Carrier::udp, 2222, 2222),
          from_hex(fmt::format("0200 0280 0800 {0} {1}0000 b100 1200 {1} {2}000000 {3} 0020 {4}",
                               id, count, run, control_word, std::string(16, '0'))));
      inputs += wait(10ms).size();
    }
    return inputs;
  }

  std::string close() { return ask("4e 02 2006 2401 0a01 0100 3412 01000000 00 00").substr(0, 17); }

  std::string id;
  std::size_t sequence = 0;
};

TEST_CASE("a Forward Open is refused with the reason") {
  ConnectionBench bench;
  CHECK(bench.open({.interval = "64000000"}) == "011101");
  CHECK(bench.open({.output = 0x4800 | 19}) == "0127011200");
  CHECK(bench.open({.input = 0x4800 | 100}) == "0128010e00");
  CHECK(bench.open({.output = 0x2800 | 18}) == "012301");
  CHECK(bench.open({.output = 0, .input = 0}) == "013201");
  CHECK(bench.open({.transport = "02"}) == "010301");
  CHECK(bench.open({.path = "2004 2401 2c15 2c65"}) == "012a01");
  CHECK(bench.open({.path = "2004 2401 2c64 2c47"}) == "012b01");
  CHECK(bench.open({.path = "2004 2401 2c64 2c65 8001 0000"}) == "0126010000");
  CHECK(bench.open({.path = "3404 0100 0000 0000 0000 2004 2401 2c64 2c65"}) == "011401");
  CHECK(bench.open({.path = "3404 0000 0200 0000 0000 2004 2401 2c64 2c65"}) == "011501");
  CHECK(bench.open({.path = "3404 0000 0000 0000 0901 2004 2401 2c64 2c65"}) == "011601");
  CHECK(bench.close() == "ce 00 01 01 07 01");
}

TEST_CASE("NORD takes one owner and two listeners, which end with the owner") {
  ConnectionBench bench;
  const auto listen = [&](std::size_t serial) {
    return bench.open(
        {.serial = serial, .output = 0x4802, .input = 0x2800 | 14, .path = "2004 2401 2cc7 2c65"});
  };
  CHECK(listen(2) == "011901");
  CHECK(bench.open({}) == "00");
  CHECK(bench.open({}) == "010001");
  CHECK(bench.open({.serial = 2}) == "010601");
  CHECK(listen(2) == "00");
  CHECK(listen(3) == "00");
  CHECK(listen(4) == "011301");
  CHECK(bench.wait(10ms).back().packet.destination.address.text() == "239.192.1.160");
  CHECK(bench.ask("10 03 2004 2464 3003 7e04 0000") == "90 00 0c 00");
  CHECK(bench.close().starts_with("ce 00 00 00"));
  CHECK(bench.wait(100ms).empty());
}

TEST_CASE("outputs count in run mode only, and their time-out trips the drive") {
  ConnectionBench bench;
  REQUIRE(bench.open({}) == "00");
  CHECK(bench.command_drive("7e04") == 10);
  bench.command_drive("7f04", "00");
  CHECK(bench.device->state() == DriveState::ready_to_switch_on);
  bench.command_drive("7f04");
  CHECK(bench.device->state() == DriveState::operation_enabled);
  CHECK(bench.wait(1s).size() == 2);
  CHECK(bench.device->fault_code() != 0);
  CHECK(bench.open({}) == "00");
}

TEST_CASE("a class 3 connection answers a repeated request without carrying it out again") {
  ConnectionBench bench;
  REQUIRE(bench.open({.output = 0x43F4, .input = 0x43F4, .transport = "a3", .path = "2002 2401"}) ==
          "00");
  const auto ask = [&](std::string_view count, std::string_view request) {
    const Bytes reply = bench.command(
        0x70, fmt::format("00000000 0000 0200 a100 0400 {} b100 {} {} {}", bench.id,
                          EnipBench::word(2 + from_hex(request).size()), count, request));
    return hex(slice(reply, 36));
  };
  CHECK(ask("0100", "10 03 2065 2400 3067 e803") == "78563412b1000600010090000000");
  CHECK(ask("0100", "10 03 2065 2400 3067 d007") == "78563412b1000600010090000000");
  CHECK(ask("0200", "0e 03 2065 2400 3067").ends_with("8e000000e803"));
  bench.wait(50ms);
  CHECK(ask("0300", "0e 03 2065 2400 3067").empty());
}

}  // namespace
}  // namespace fieldlens::test
