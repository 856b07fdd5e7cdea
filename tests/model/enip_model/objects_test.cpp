#include <catch2/catch.hpp>
#include <random>

#include "model/enip_model/bench.hpp"

namespace fieldlens::test {
namespace {

TEST_CASE("Emotron's parameters are attribute 5 of the instances of class 0xA2") {
  EnipBench bench("emotron-vfx");
  CHECK(bench.ask("0e 04 20a2 2500 1f79 3005") == "8e 00 00 00 00 00 00 00");
  CHECK(bench.ask("10 04 20a2 2500 03a8 3005 0100") == "90 00 00 00");
  CHECK(bench.ask("0e 04 20a2 2500 03a8 3005") == "8e 00 00 00 01 00");

  CHECK(bench.ask("0e 04 20a2 2500 1f79 3008") == "8e 00 14 00");
  CHECK(bench.ask("0e 03 20a2 2401 3005") == "8e 00 16 00");
  CHECK(bench.ask("0e 03 20a3 2401 3005") == "8e 00 05 00");
  CHECK(bench.ask("10 04 20a2 2500 1f79 3005 00000000") == "90 00 0e 00");
  CHECK(bench.ask("10 04 20a2 2500 5da8 3005 0100") == "90 00 09 00");
  CHECK(bench.ask("10 04 20a2 2500 5da8 3005 64") == "90 00 13 00");
  CHECK(bench.ask("10 04 20a2 2500 5da8 3005 64000000") == "90 00 15 00");
  CHECK(bench.ask("4c 03 20a2 2500 1f79") == "cc 00 08 00");
  CHECK(bench.ask("4c 02 9102 4142 0100") == "cc 00 04 00");
}

TEST_CASE("NORD's inverter is the class, its parameter the attribute and its set the instance") {
  EnipBench bench("nord-sk550p");
  const std::string first_set = bench.ask("0e 03 2065 2400 3067");
  CHECK(bench.ask("10 03 2065 2402 3067 e803") == "90 00 00 00");
  CHECK(bench.ask("0e 03 2065 2402 3067") == "8e 00 00 00 e8 03");
  CHECK(bench.ask("0e 03 2065 2400 3067") == first_set);
  CHECK(bench.ask("0e 04 2065 2401 3100 5203") == "8e 00 00 00 a8 00");
  CHECK(bench.ask("0e 03 2065 2404 3067") == "8e 00 16 00");
  CHECK(bench.ask("0e 04 2065 2400 3100 e703") == "8e 00 14 00");
  CHECK(bench.ask("0e 03 2066 2400 3067") == "8e 00 05 00");
}

TEST_CASE("requests may be bundled, listed and wrapped") {
  EnipBench bench("emotron-vfx");
  CHECK(bench.ask("0a 02 2002 2401 0200 0600 0e00 0e03200124013002 0e03200124013063") ==
        "8a 00 1e 00 02 00 06 00 0c 00 8e 00 00 00 00 00 8e 00 14 00");
  CHECK(bench.ask("03 02 2001 2401 0200 0400 6300") ==
        "83 00 0a 00 02 00 04 00 00 00 01 01 63 00 14 00");
  CHECK(bench.ask("52 02 2006 2401 0a01 0800 0e03200124013004 0100 0100") == "8e 00 00 00 01 01");
  CHECK(bench.ask("52 02 2006 2401 0a01 0800 0e03200124013004 0100 0103") ==
        "d2 00 01 01 11 03 01 00");
  CHECK(bench.ask("0e 03 20f5 2401 3005").starts_with("8e 00 00 00 06 02 00 c0 00 ff ff ff"));
}

TEST_CASE("a Reset restarts the device and ends its sessions") {
  EnipBench bench("emotron-vfx");
  CHECK(bench.ask("05 02 2001 2401 01") == "85 00 20 00");
  const std::vector<AdapterBench::Sent> sent =
      bench.stream(bench.message(0x6F, "00000000 0000 0200 0000 0000 b200 0600 05 02 2001 2401"));
  REQUIRE(sent.size() == 2);
  CHECK(hex(slice(sent[0].payload, 40)) == "85000000");
  CHECK(sent[1].packet.tcp.fin);
}

TEST_CASE("the encapsulation layer lists the device and checks each message") {
  EnipBench bench("emotron-vfx");
  const auto status = [&](std::uint16_t code, std::string_view data) {
    return bench.command(code, data).at(8);
  };
  CHECK(status(0x99, "") == 0x01);
  CHECK(status(0x65, "0100 0000") == 0x01);
  CHECK(status(0x65, "0200 0000") == 0x69);
  CHECK(status(0x65, "0100") == 0x65);
  CHECK(status(0x6F, "00000000 0000 0200 0000") == 0x03);
  CHECK(bench.command(0x00, "1234").empty());
  ++bench.session;
  CHECK(status(0x6F, "00000000 0000") == 0x64);

  const Bytes request = bench.message(0x63, "");
  CHECK(bench.stream(slice(request, 0, 7)).empty());
  const Bytes listing = bench.stream(slice(request, 7)).at(0).payload;
  CHECK(
      as_text(listing).ends_with("\x0F"
                                 "Emotron VFX/FDU\x03"));
  Packet broadcast = bench.envelope(Carrier::udp, 50000, 44818);
  broadcast.destination.address = IpAddress::v4(0xFFFF'FFFF);
  CHECK(bench.deliver(broadcast, request).at(0).payload == listing);
  CHECK(bench.deliver(broadcast, listing).empty());
}

TEST_CASE("every mangled request gets a reply to its service") {
  EnipBench bench("nord-sk550p");
  const std::array<Bytes, 3> requests{
      from_hex("54 02 2006 2401 0a01 00000000 01000000 0100 3412 01000000 01 000000 10270000 1248"
               "10270000 0e48 01 04 2004 2401 2c64 2c65"),
      from_hex("0a 02 2002 2401 0200 0600 0e00 0e03200124013002 0e03206524003067"),
      from_hex("10 03 2065 2402 3067 e803")};
  std::mt19937 random(1);
  for (int round = 0; round < 1500; ++round) {
    Bytes request = requests.at(random() % requests.size());
    request[1 + random() % (request.size() - 1)] = static_cast<std::uint8_t>(random());
    request.resize(request.size() - random() % 2);
    REQUIRE(from_hex(bench.ask(hex(request))).at(0) == (request[0] | 0x80));
  }
}

}  // namespace
}  // namespace fieldlens::test
