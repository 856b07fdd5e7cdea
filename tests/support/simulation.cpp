#include "support/simulation.hpp"

#include <cstdlib>
#include <set>
#include <stdexcept>

namespace fieldlens::test {
namespace {

bool is_exhaustive() {
  return std::getenv("FIELDLENS_EXHAUSTIVE") != nullptr;
}

const Catalog& built_in_catalog() {
  static const Catalog catalog;
  return catalog;
}

std::vector<model::ModelOnBus> pairs_on(std::string_view bus) {
  static const std::vector<model::ModelOnBus> all = model::simulated_models(built_in_catalog());
  std::vector<model::ModelOnBus> pairs = all;
  std::erase_if(pairs, [&](const model::ModelOnBus& pair) { return pair.bus != bus; });
  if (pairs.empty()) {
    throw std::runtime_error(fmt::format("no model is on {}", bus));
  }
  return pairs;
}

/// Whether `code` comes first, and all that is more than context follows from it.
bool tells_one_story(const Report& report, std::string_view code) {
  const auto begins_a_story = [&](const RankedFinding& finding) {
    return !finding.cause && finding.severity != Severity::info && finding.code != code;
  };
  return !report.findings.empty() && report.findings.front().code == code &&
         std::none_of(report.findings.begin() + 1, report.findings.end(), begins_a_story);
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

Strings models_to_try(const Strings& models, std::size_t turn) {
  return is_exhaustive() || models.empty() ? models : Strings{models[turn % models.size()]};
}

Strings faults_to_try(std::string_view model, std::string_view bus) {
  Strings faults{""};
  for (const model::ModelOnBus& pair : pairs_on(bus)) {
    for (const std::string_view fault : pair.faults) {
      if (pair.model == model && (is_exhaustive() || fault == "drive.fault")) {
        faults.emplace_back(fault);
      }
    }
  }
  return faults;
}

Strings models_on(std::string_view bus, std::string_view fault) {
  Strings models;
  for (const model::ModelOnBus& pair : pairs_on(bus)) {
    if (fault.empty() || std::count(pair.faults.begin(), pair.faults.end(), fault) != 0) {
      models.push_back(pair.model);
    }
  }
  return models;
}

std::string titles_in(const Report& report) {
  std::string titles;
  for (const RankedFinding& finding : report.findings) {
    titles += fmt::format(" [{}{} {}: {}]", finding.cause ? "so " : "", to_string(finding.severity),
                          finding.code, finding.title);
  }
  return titles.empty() ? " no finding" : titles;
}

Strings check_healthy_runs(std::string_view bus) {
  Strings problems;
  for (const model::ModelOnBus& pair : pairs_on(bus)) {
    const Analysis analysis = analysis_of(scenario_of(pair.model, bus));
    const Report& report = analysis.report();
    if (!report.findings.empty()) {
      problems.push_back(pair.model + ":" + titles_in(report));
    }
    if (std::none_of(report.devices.begin(), report.devices.end(), starts_and_stops)) {
      problems.push_back(pair.model + ": no drive is seen to start and stop");
    }
  }
  return problems;
}

Strings check_planted_faults(std::string_view bus) {
  std::set<std::string_view> faults;
  for (const model::ModelOnBus& pair : pairs_on(bus)) {
    faults.insert(pair.faults.begin(), pair.faults.end());
  }
  Strings problems;
  std::size_t turn = 0;
  for (const std::string_view fault : faults) {
    for (const std::string& name : models_to_try(models_on(bus, fault), turn++)) {
      const Analysis analysis = analysis_of(scenario_of(name, bus, fault));
      if (!tells_one_story(analysis.report(), fault)) {
        problems.push_back(fmt::format("{} with {}:{}", name, fault, titles_in(analysis.report())));
      }
    }
  }
  return problems;
}

}  // namespace fieldlens::test
