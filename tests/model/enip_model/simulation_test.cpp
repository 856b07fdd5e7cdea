#include "support/simulation.hpp"

#include <catch2/catch.hpp>

namespace fieldlens::test {
namespace {

TEST_CASE("every model on EtherNet/IP starts, runs and stops") {
  CHECK(check_healthy_runs("enip") == Strings{});
}

TEST_CASE("every fault planted on EtherNet/IP is the first finding") {
  CHECK(check_planted_faults("enip") == Strings{});
}

TEST_CASE("NORD's inverters are recognised by the MAC address") {
  model::Scenario scenario = scenario_of("nord-sk550p", "enip");
  scenario.devices.front().setup.axes = 3;
  scenario.length = std::chrono::seconds(2);
  const Analysis analysis(simulated(scenario));
  const std::vector<DeviceReport>& devices = analysis.report().devices;
  CHECK(std::count_if(devices.begin(), devices.end(),
                      [](const DeviceReport& device) { return device.drive.has_value(); }) == 3);
  CHECK(analysis.codes(Severity::warning).empty());
}

}  // namespace
}  // namespace fieldlens::test
