#include "support/simulation.hpp"

#include <catch2/catch.hpp>

namespace fieldlens::test {
namespace {

TEST_CASE("every model on DeviceNet starts, runs and stops") {
  CHECK(check_healthy_runs("devicenet") == Strings{});
}

TEST_CASE("every fault planted on DeviceNet is the first finding") {
  CHECK(check_planted_faults("devicenet") == Strings{});
}

TEST_CASE("several slaves are polled, and more than eight bytes go in fragments") {
  model::Scenario scenario = scenario_of("emotron-vfx", "devicenet");
  scenario.devices.push_back(scenario.devices.front());
  scenario.devices.back().setup.telegram = "Values only";
  scenario.length = std::chrono::seconds(2);
  const Analysis analysis(simulated(scenario), {.devices = {"1=emotron-vfx"}});
  CHECK(analysis.codes(Severity::warning).empty());
  CHECK(analysis.device("devicenet/1").drive);
  std::size_t whole_inputs = 0;
  for (FrameNumber frame = 1; frame <= 200; ++frame) {
    const std::string summary = analysis.summary(frame);
    whole_inputs += summary.starts_with("Poll response from node 2") && summary.size() > 3 * 32;
  }
  CHECK(whole_inputs > 5);
}

}  // namespace
}  // namespace fieldlens::test
