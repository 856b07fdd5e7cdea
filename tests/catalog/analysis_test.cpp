// The built-in models, taken through whole captures.

#include "support/analysis.hpp"

#include <fmt/core.h>

#include <catch2/catch.hpp>

#include "fieldlens/wire/text.hpp"
#include "support/capture_builder.hpp"

namespace fieldlens::test {
namespace {

/// An Emotron drive's Basic data, byte 0 first: it stands, runs, and trips on undervoltage.
struct BasicData {
  std::string_view control;
  std::string_view status;
};
constexpr auto emotron_run = std::to_array<BasicData>({
    {"00000000", "80000000"},
    {"03000002", "83008010"},
    {"03000002", "80D80000"},
});

void check_emotron_trip(const Analysis& analysis, std::string_view id) {
  CHECK(analysis.states(id).size() == 3);
  CHECK(analysis.codes(Severity::warning) == Strings{"drive.fault"});
  CHECK_THAT(analysis.finding("drive.fault").title, Catch::Contains("undervoltage (22)"));
  CHECK(analysis.signal(id, "speed_reference").back() == Approx(100.0 * 0x200 / 1023));
}

}  // namespace

TEST_CASE("an Emotron drive trips on CANopen, with its current mapped to TPDO 2") {
  CaptureBuilder capture(LinkType::socketcan);
  capture.can(0x705, "00");
  capture.can(0x605, "23 F94A 00 1F790000");
  capture.can(0x585, "60 F94A 00 00000000");
  capture.can(0x000, "01 05");
  for (const BasicData& data : emotron_run) {
    capture.can(0x205, data.control);
    capture.can(0x185, data.status);
    capture.can(0x285, "7D000000");
  }
  const Analysis analysis(capture.bytes(), {.devices = {"5=emotron-vfx"}});
  check_emotron_trip(analysis, "canopen/5");
  CHECK(analysis.signal("canopen/5", "current") == std::vector{12.5});
}

TEST_CASE("an Emotron drive trips on Modbus") {
  CaptureBuilder capture;
  std::array<std::uint32_t, 2> sequences{1, 1};
  const auto send = [&](bool answer, const std::string& hex_pdu) {
    const Bytes message =
        from_hex(fmt::format("0001 0000 {:04X} 00 {}", from_hex(hex_pdu).size() + 1, hex_pdu));
    const CaptureBuilder::Port client{1, 4000};
    const CaptureBuilder::Port server{6, 502};
    std::uint32_t& sequence = sequences[answer ? 1 : 0];
    capture.tcp(answer ? server : client, answer ? client : server, sequence, message);
    sequence += static_cast<std::uint32_t>(message.size());
  };
  // Registers 49971 and 49972 hold bytes 3 to 0.
  const auto registers = [](std::string_view basic) {
    const Bytes bytes = from_hex(basic);
    return hex(Bytes(bytes.rbegin(), bytes.rend()));
  };
  for (const BasicData& data : emotron_run) {
    send(false, "10 26F2 0002 04" + registers(data.control));
    send(true, "10 26F2 0002");
    send(false, "03 26F2 0002");
    send(true, "03 04" + registers(data.status));
  }
  check_emotron_trip(Analysis(capture.bytes(), {.devices = {"192.0.2.6=emotron-vfx"}}),
                     "modbus/192.0.2.6/0");
}

TEST_CASE("NORD's inverters behind one POWERLINK node are drives of their own") {
  constexpr std::uint16_t powerlink = 0x88AB;
  const auto two_inverters = [](std::string_view header, std::string_view first,
                                std::string_view second) {
    return from_hex(
        fmt::format("{0} 1800 {1} {3} {2} {3}", header, first, second, "0000000000000000"));
  };
  CaptureBuilder capture;
  for (int cycle = 0; cycle < 60; ++cycle) {
    capture.wait(std::chrono::milliseconds(20));
    capture.ethernet(240, 1, powerlink,
                     two_inverters("0301F00001000000", "7F04 0020", "7F04 0010"));
    capture.ethernet(1, 240, powerlink,
                     two_inverters("04FF01FD01000000", "370B 0020", "400B 0000"));
  }
  const Analysis analysis(capture.bytes(), {.devices = {"1=nord-sk550p,nominal=50Hz"}});
  CHECK(analysis.signal("powerlink/1", "speed_actual") == std::vector{25.0});
  CHECK(analysis.states("powerlink/1#2") == Strings{"2 switch_on_inhibited"});
  CHECK(analysis.codes(Severity::error) == Strings{"drive.start_inhibited"});
  CHECK_THAT(analysis.finding("drive.start_inhibited").advice, Catch::Contains("DEV LED"));
}

}  // namespace fieldlens::test
