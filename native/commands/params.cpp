#include "capture_file.hpp"
#include "fieldlens/session/json.hpp"
#include "fieldlens/session/values.hpp"
#include "fieldlens/wire/text.hpp"
#include "terminal/output.hpp"

namespace fieldlens::commands {
namespace params_command {
namespace {

std::string access_line(std::string_view device, const ParameterAccessed& access, bool timed) {
  const std::string value = value_text(access);
  const std::optional<Code> error = failure_of(access);
  return printable(fmt::format(
      "{:>6} {} {} {:<5} {}{}{}{}", access.at.frame,
      timed ? fmt::format("{:>9.3f}", seconds(access.at.time)) : "", device,
      to_string(access.operation), access.address, access.name.empty() ? "" : " " + access.name,
      value.empty() ? "" : " = " + value, error ? " FAILED: " + error->described() : ""));
}

class Listing final : public Observer {
 public:
  Listing(bool json, bool timed) : json_(json), timed_(timed) {}

  void on_parameter(std::string_view device, const ParameterAccessed& access) override {
    terminal::print_line(json_ ? to_json(device, access, timed_)
                               : access_line(device, access, timed_));
  }

 private:
  bool json_;
  bool timed_;
};

Result<ExitStatus> run(const Arguments& arguments) {
  Result<CaptureFile> capture = CaptureFile::read(arguments);
  if (!capture) {
    return capture.error();
  }
  warn_of_damage(*capture);
  Listing listing(arguments.has("--json"), capture->session().has_time_stamps());
  const Result<> listed = capture->review(listing);
  return listed ? Result<ExitStatus>(ExitStatus::done) : listed.error();
}

}  // namespace
}  // namespace params_command

const Subcommand& params() {
  static const Subcommand command{"params",
                                  "List the parameter reads and writes in a capture",
                                  std::vector<Option>{
                                      {"CAPTURE", "", "A capture file; - is standard input"},
                                      {"--json", "", "Print one object a line"},
                                  } + capture_options(),
                                  {"params line3.pcapng"},
                                  params_command::run};
  return command;
}

}  // namespace fieldlens::commands
