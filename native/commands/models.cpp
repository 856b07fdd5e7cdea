#include "capture_file.hpp"
#include "fieldlens/model/simulation/simulation.hpp"
#include "fieldlens/session/json.hpp"
#include "terminal/output.hpp"

namespace fieldlens::commands {
namespace models_command {
namespace {

void print_table(const std::vector<model::ModelOnBus>& pairs, bool with_faults) {
  std::map<std::string, std::string> buses_by_model;
  for (const model::ModelOnBus& pair : pairs) {
    std::string& buses = buses_by_model[pair.model];
    buses += (buses.empty() ? "" : " ") + pair.bus;
    if (with_faults) {
      std::string faults;
      for (const std::string_view fault : pair.faults) {
        faults += fmt::format("{} ", fault);
      }
      terminal::print(terminal::wrapped("", fmt::format("{} on {}", pair.model, pair.bus),
                                        terminal::Style::bold) +
                      terminal::wrapped("  ", faults));
    }
  }
  for (const auto& [name, buses] : with_faults ? decltype(buses_by_model)() : buses_by_model) {
    terminal::print(terminal::wrapped(fmt::format("{:<13} ", name), buses));
  }
}

Result<ExitStatus> run(const Arguments& arguments) {
  const Result<Catalog> catalog = catalog_of(arguments);
  if (!catalog) {
    return catalog.error();
  }
  const std::vector<model::ModelOnBus> pairs = model::simulated_models(*catalog);
  if (arguments.has("--json")) {
    terminal::print_line(to_json(pairs));
  } else {
    print_table(pairs, arguments.has("--faults"));
  }
  return ExitStatus::done;
}

}  // namespace
}  // namespace models_command

const Subcommand& models() {
  static const Subcommand command{
      "models",
      "List the device models and their buses",
      {
          {"--faults", "", "List the faults that simulate can plant"},
          {"--json", "", "Print all of it as JSON"},
          {"--description", "FILE", "A device file that adds a model", true},
      },
      {"models --faults"},
      models_command::run};
  return command;
}

}  // namespace fieldlens::commands
