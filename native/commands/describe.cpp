#include "fieldlens/catalog/formats.hpp"
#include "fieldlens/description/listing.hpp"
#include "io/file.hpp"
#include "subcommand.hpp"
#include "terminal/output.hpp"

namespace fieldlens::commands {
namespace describe_command {
namespace {

Result<ExitStatus> run(const Arguments& arguments) {
  const std::string path = arguments.last("FILE").value_or("-");
  const Result<Bytes> content = io::read_file(path);
  const Result<catalog::DescribedDevices> file =
      content ? catalog::read_description(path, *content) : content.error();
  if (!file) {
    return file.error();
  }
  if (arguments.has("--json")) {
    terminal::print_line(description::to_json(*file));
  } else {
    terminal::print(description::to_text(*file, arguments.has("--all")));
  }
  return ExitStatus::done;
}

}  // namespace
}  // namespace describe_command

const Subcommand& describe() {
  static const Subcommand command{
      "describe",
      "Show what a description file says",
      {
          {"FILE", "", "A GSD, GSDML, ESI, ENI, EDS, DCF, XDD, XDC, register map or device file"},
          {"--all", "", "List every module, telegram, parameter and code"},
          {"--json", "", "Print all of it as one object"},
      },
      {"describe SIEM80B5.GSE", "describe --all registers.csv"},
      describe_command::run};
  return command;
}

}  // namespace fieldlens::commands
