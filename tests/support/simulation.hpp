#pragma once

#include "fieldlens/model/simulation/simulation.hpp"
#include "support/analysis.hpp"

namespace fieldlens::test {

/// A plain run of one device, with a fault planted unless `fault` is empty.
model::Scenario scenario_of(std::string_view model, std::string_view bus,
                            std::string_view fault = {});

/// Fails the test if the scenario is refused.
Bytes simulated(const model::Scenario& scenario);

/// Analyses a simulated run as a user would: with no flag, unless the wire does not tell the model.
Analysis analysis_of(const model::Scenario& scenario);

/// The models to try a case on: all of them if FIELDLENS_EXHAUSTIVE is set, else the one whose
/// `turn` it is.
Strings models_to_try(const Strings& models, std::size_t turn);

/// The faults to plant in a model, after none: all if FIELDLENS_EXHAUSTIVE is set, else a trip.
Strings faults_to_try(std::string_view model, std::string_view bus);

/// The models on a bus in which that fault can be planted, or all of them.
Strings models_on(std::string_view bus, std::string_view fault = {});

/// The findings, for a failure's message.
std::string titles_in(const Report& report);

/// Each returns what went wrong, a line for each run; compare it with `Strings{}`.

/// Every model on the bus must start, run and stop, with no error and no warning.
Strings check_healthy_runs(std::string_view bus);
/// Every fault that can be planted on the bus must be the first finding, and the only story.
Strings check_planted_faults(std::string_view bus);

}  // namespace fieldlens::test
