#include "fieldlens/session/buses.hpp"
#include "subcommand.hpp"
#include "terminal/output.hpp"

namespace fieldlens::commands {
namespace fields_command {
namespace {

Result<ExitStatus> run(const Arguments& arguments) {
  const std::string prefix = arguments.last("PREFIX").value_or("");
  std::map<std::string_view, std::string_view> labels;
  for (const Field* field : all_fields()) {
    if (!field->name.empty() && field->name.starts_with(prefix)) {
      labels.emplace(field->name, field->label);
    }
  }
  for (const auto& [name, label] : labels) {
    terminal::print_line(fmt::format("{}\t{}", name, label));
  }
  return ExitStatus::done;
}

}  // namespace
}  // namespace fields_command

const Subcommand& fields() {
  static const Subcommand command{
      "fields",
      "List the field names that filters and frames -e take",
      {{.names = "PREFIX", .help = "List only the names that begin so", .optional = true}},
      {"fields drive."},
      fields_command::run};
  return command;
}

}  // namespace fieldlens::commands
