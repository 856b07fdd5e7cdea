#include "support/simulation.hpp"

#include <catch2/catch.hpp>

using namespace fieldlens;
using namespace fieldlens::test;
using namespace std::chrono_literals;

TEST_CASE("Every model starts, runs and stops on PROFINET") {
  CHECK(check_healthy_runs("profinet") == Strings{});
}

TEST_CASE("A fault planted on PROFINET is the first finding") {
  CHECK(check_planted_faults("profinet") == Strings{});
}

TEST_CASE("One controller runs several devices, one of them with three drives") {
  model::Scenario scenario = scenario_of("nord-sk550p", "profinet");
  scenario.length = 2s;
  scenario.devices.push_back({{.model = "nord-sk550p", .axes = 3}});
  const Analysis analysis(simulated(scenario));
  CHECK(analysis.codes(Severity::warning) == Strings{});
  CHECK(analysis.device_ids() == Strings{"profinet/drive-11", "profinet/drive-12",
                                         "profinet/drive-12#2", "profinet/drive-12#3"});
  for (const std::string& id : analysis.device_ids()) {
    const Strings states = analysis.states(id);
    CHECK(std::any_of(states.begin(), states.end(), [](const std::string& state) {
      return state.ends_with("operation_enabled");
    }));
  }
}

TEST_CASE("Without the Connect, no word is guessed among modules of one byte") {
  const Analysis analysis(simulated(scenario_of("emotron-vfx", "profinet", "capture.no_startup")),
                          {.devices = {"*=emotron-vfx"}});
  CHECK(analysis.codes() == Strings{"capture.no_startup"});
}
