#include <catch2/catch.hpp>

#include "bus/modbus/traffic.hpp"

namespace fieldlens::test {
namespace {

TEST_CASE("a plant has 13 servers, no exception and no drive", "[corpus]") {
  const Analysis analysis(corpus_file("modbus/plant1-tcp.pcap"));
  CHECK(analysis.report().devices.size() == 13);
  for (const DeviceReport& device : analysis.report().devices) {
    CHECK_FALSE(device.drive);
  }
  // One server acknowledges four requests and never answers them; the client reconnects.
  REQUIRE(analysis.codes() == Strings{"link.no_response"});
  CHECK(analysis.finding("link.no_response").count == 4);
  CHECK(frames_of(analysis.finding("link.no_response")).front() == 8430);
}

TEST_CASE("a RETA-02 starts over Modbus/TCP", "[corpus]") {
  const Analysis analysis(corpus_file("encoded/modbus-reta02-start.pcap"),
                          {.devices = {"192.0.2.6=abb-reta-02"}});
  const std::string_view id = "modbus/192.0.2.6/1";
  CHECK(analysis.states(id) == Strings{"9 switch_on_inhibited", "65 ready_to_switch_on",
                                       "125 switched_on", "129 operation_enabled"});
  CHECK(analysis.signal(id, "speed_reference") == std::vector<double>{50});
  CHECK(analysis.signal(id, "speed_actual").back() == 50);
  CHECK(accesses_of(analysis) == Strings{"write 22.02 50"});
  CHECK(analysis.codes().empty());
}

TEST_CASE("a client behind a slow gateway takes late answers for the next", "[corpus]") {
  const Analysis analysis(corpus_file("modbus/tcp-several-units.pcap"));
  CHECK(frames_of(analysis.finding("link.late_response")) ==
        std::vector<FrameNumber>{1671, 1677, 1680, 1681});
  CHECK(analysis.codes(Severity::error).empty());
}

TEST_CASE("a server goes on counting when the client's numbers wrap to zero", "[corpus]") {
  const Analysis analysis(corpus_file("modbus/ndpi-read-holding.pcap"));
  REQUIRE(analysis.codes() == Strings{"modbus.wrong_transaction"});
  CHECK(frames_of(analysis.finding("modbus.wrong_transaction")) ==
        std::vector<FrameNumber>{95, 96});
  CHECK(analysis.finding("modbus.wrong_transaction").count == 4);
}

TEST_CASE("all function codes decode, with one exception among them", "[corpus]") {
  const Analysis analysis(corpus_file("modbus/cisa-all-function-codes.pcap"));
  CHECK(frames_of(analysis.finding("param.rejected")).back() == 100);
  CHECK(analysis.report().finding("frame.malformed") == nullptr);
  CHECK(analysis.device("modbus/127.0.0.1/1").identity.name.value_or("").starts_with("Zeek"));
  CHECK(analysis.unlisted_fields().empty());
}

TEST_CASE("healthy Modbus captures have no findings", "[corpus]") {
  const auto row = GENERATE(table<std::string, std::string>({

      {"zeek-small.pcap", "modbus/118.189.96.132/1"},
      {"rtu-brainchild-io.sr", "modbus/1"},
      {"rtu-flowmeter.sr", "modbus/247"},
  }));
  const Analysis analysis(corpus_file("modbus/" + std::get<0>(row)));
  CHECK(analysis.device_ids() == Strings{std::get<1>(row)});
  CHECK(analysis.codes().empty());
  CHECK(2 * analysis.parameters().size() == analysis.report().capture.buses.at("modbus"));
}

}  // namespace
}  // namespace fieldlens::test
