#include "fieldlens/model/replay/replay.hpp"

#include "capture_file.hpp"
#include "fieldlens/session/csv.hpp"
#include "fieldlens/session/json.hpp"
#include "terminal/output.hpp"
#include "terminal/report_text.hpp"

namespace fieldlens::commands {
namespace replay_command {
namespace {

/// Prints the signals that have a role, and the model's beside them.
class Printer final : public Observer {
 public:
  explicit Printer(bool timed) : timed_(timed) {}

  void on_signal(const SignalChange& change) override {
    if (change.quantity.role != Role::none || change.quantity.name.starts_with("model_")) {
      terminal::print_line(to_csv(change, timed_));
    }
  }

 private:
  bool timed_;
};

Result<std::optional<Severity>> threshold_in(const Arguments& arguments) {
  const std::optional<std::string> level = arguments.last("--fail-on");
  if (level && level != "error" && level != "warning") {
    return Error{fmt::format("--fail-on takes error or warning, not \"{}\"", *level)};
  }
  const Severity severity = level == "error" ? Severity::error : Severity::warning;
  return level ? std::optional(severity) : std::nullopt;
}

Result<ExitStatus> run(const Arguments& arguments) {
  const bool prints_signals = arguments.has("--signals");
  if (prints_signals && arguments.has("--json")) {
    return Error{"give --json or --signals, not both"};
  }
  const Result<std::optional<Severity>> threshold = threshold_in(arguments);
  const Result<Catalog> catalog = threshold ? catalog_of(arguments) : threshold.error();
  Result<CaptureFile> capture = catalog ? CaptureFile::read(arguments) : catalog.error();
  if (!capture) {
    return capture.error();
  }
  Printer printer(capture->session().has_time_stamps());
  model::Replay replay(capture->session().report(), *catalog, prints_signals ? &printer : nullptr);
  if (prints_signals) {
    terminal::print_line(signals_csv_heading);
  }
  if (const Result<> reviewed = capture->review(replay); !reviewed) {
    return reviewed.error();
  }
  const Report report = replay.finish();
  if (arguments.has("--json")) {
    terminal::print_line(to_json(report));
  } else if (!prints_signals) {
    terminal::print(terminal::report_text(report, capture->name(), arguments.has("--all")));
  }
  return *threshold && report.has(**threshold) ? ExitStatus::threshold_met : ExitStatus::done;
}

}  // namespace
}  // namespace replay_command

const Subcommand& replay() {
  static const Subcommand command{
      "replay",
      "Give a capture's commands to the reference model, and say where the drive differs",
      std::vector<Option>{
          {"CAPTURE", "", "A capture file; - is standard input"},
          {"--json", "", "Print the report as JSON, in the form of analyze"},
          {"--signals", "", "Print the drives' signals and the model's as CSV instead"},
          {"--all", "", "Show every divergence and device, however many"},
          {"--fail-on", "error|warning", "Exit with status 1 if a finding is this grave"},
      } + capture_options(),
      {"replay line3.pcapng", "replay plc.pcap --device 192.0.2.6=abb-reta-02 --signals"},
      replay_command::run};
  return command;
}

}  // namespace fieldlens::commands
