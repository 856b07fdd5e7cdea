#include "support/simulation.hpp"

#include <cstdlib>
#include <stdexcept>

namespace fieldlens::test {
namespace {

const Catalog& built_in_catalog() {
  static const Catalog catalog;
  return catalog;
}

std::vector<model::ModelOnBus> models_on(std::string_view bus) {
  std::vector<model::ModelOnBus> pairs = model::simulated_models(built_in_catalog());
  std::erase_if(pairs, [&](const model::ModelOnBus& pair) { return pair.bus != bus; });
  if (pairs.empty()) {
    throw std::runtime_error(fmt::format("no model is on {}", bus));
  }
  return pairs;
}

std::string titles_in(const Report& report) {
  std::string titles;
  for (const Finding& finding : report.findings) {
    titles += fmt::format(" [{} {}: {}]", to_string(finding.severity), finding.code, finding.title);
  }
  return titles.empty() ? " no finding" : titles;
}

bool starts_and_stops(const DeviceReport& device) {
  if (!device.drive) {
    return false;
  }
  const std::vector<StateSpan>& states = device.drive->states;
  const auto runs = [](const StateSpan& span) {
    return span.state == DriveState::operation_enabled;
  };
  return std::any_of(states.begin(), states.end(), runs) && !runs(states.back());
}

}  // namespace

model::Scenario scenario_of(std::string_view model, std::string_view bus, std::string_view fault) {
  return {
      .bus = std::string(bus), .devices = {{{std::string(model)}}}, .fault = std::string(fault)};
}

Bytes simulated(const model::Scenario& scenario) {
  Result<Bytes> capture = model::simulate(built_in_catalog(), scenario);
  if (!capture) {
    throw std::runtime_error(capture.error().message);
  }
  return std::move(*capture);
}

Analysis analysis_of(const model::Scenario& scenario) {
  const Bytes capture = simulated(scenario);
  const std::string& name = scenario.devices.front().setup.model;
  Analysis unaided(capture);
  const std::vector<DeviceReport>& devices = unaided.report().devices;
  // An inferred profile may be another than the model's, and then misses a fault of its own.
  const bool has_drive = std::any_of(devices.begin(), devices.end(), [&](auto& device) {
    return device.drive && (scenario.fault.empty() || device.drive->origin != Origin::inferred);
  });
  return has_drive || unaided.report().finding(scenario.fault) != nullptr
             ? std::move(unaided)
             : Analysis(capture, {.devices = {"*=" + name}});
}

Strings check_healthy_runs(std::string_view bus) {
  Strings problems;
  for (const model::ModelOnBus& pair : models_on(bus)) {
    const Analysis analysis = analysis_of(scenario_of(pair.model, bus));
    const Report& report = analysis.report();
    if (report.has(Severity::warning)) {
      problems.push_back(pair.model + ":" + titles_in(report));
    }
    if (std::none_of(report.devices.begin(), report.devices.end(), starts_and_stops)) {
      problems.push_back(pair.model + ": no drive is seen to start and stop");
    }
  }
  return problems;
}

Strings check_planted_faults(std::string_view bus) {
  std::map<std::string_view, Strings> models_by_fault;
  for (const model::ModelOnBus& pair : models_on(bus)) {
    for (const std::string_view fault : pair.faults) {
      models_by_fault[fault].push_back(pair.model);
    }
  }
  const bool exhaustive = std::getenv("FIELDLENS_EXHAUSTIVE") != nullptr;
  Strings problems;
  std::size_t turn = 0;
  for (const auto& [fault, models] : models_by_fault) {
    for (const std::string& name : exhaustive ? models : Strings{models[turn++ % models.size()]}) {
      const Analysis analysis = analysis_of(scenario_of(name, bus, fault));
      const Report& report = analysis.report();
      if (report.findings.empty() || report.findings.front().code != fault) {
        problems.push_back(fmt::format("{} with {}:{}", name, fault, titles_in(report)));
      }
    }
  }
  return problems;
}

}  // namespace fieldlens::test
