#include "fieldlens/model/replay/replay.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "fieldlens/model/machine/rack.hpp"
#include "fieldlens/model/replay/shadow.hpp"
#include "fieldlens/wire/text.hpp"

namespace fieldlens::model {
namespace {

/// The model's signals are numbered from here, clear of the capture's.
constexpr std::size_t first_model_signal = std::size_t{1} << 30;

Verdict verdict_on(const Report& report, std::size_t divergences, std::size_t compared) {
  if (divergences > 0) {
    const auto is_error = [](const Finding& finding) {
      return finding.severity == Severity::error;
    };
    const bool has_error = std::any_of(report.findings.begin(), report.findings.end(), is_error);
    return {has_error ? Verdict::Level::error : Verdict::Level::warning,
            report.findings.front().title + "."};
  }
  if (compared == 0) {
    return {Verdict::Level::unknown,
            "Nothing to replay: the capture shows no drive with both its control and its status "
            "word. If there is one, name it with --device."};
  }
  return {Verdict::Level::ok, fmt::format("No divergence: {} did what the reference model does.",
                                          counted(compared, "drive"))};
}

}  // namespace

Replay::Replay(Report analysis, const Catalog& catalog, Observer* plot)
    : analysis_(std::move(analysis)), plot_(plot) {
  for (std::size_t index = 0; index < analysis_.devices.size(); ++index) {
    const DeviceReport& device = analysis_.devices[index];
    if (!device.drive) {
      continue;
    }
    const DriveProfile& profile = *device.drive->profile;
    const catalog::DeviceDescription* description =
        device.identity.model ? catalog.find(*device.identity.model, device.bus) : nullptr;
    if (std::unique_ptr<Drive> drive = Drive::make(profile, traits_of(description, profile.id))) {
      subjects_[device.id] = {index,
                              std::make_unique<Shadow>(device, description, std::move(drive))};
    }
  }
}

Replay::~Replay() = default;

void Replay::on_signal(const SignalChange& change) {
  if (plot_ != nullptr && !change.is_repeat) {
    plot_->on_signal(change);
  }
  const Role role = change.quantity.role;
  const auto found = role != Role::none ? subjects_.find(change.device) : subjects_.end();
  if (found == subjects_.end()) {
    return;
  }
  found->second.shadow->take(change);
  if (plot_ != nullptr && (role == Role::status_word || role == Role::speed_actual)) {
    plot_model(found->second, change);
  }
}

void Replay::on_parameter(std::string_view device, const ParameterAccessed& access) {
  if (const auto found = subjects_.find(device); found != subjects_.end()) {
    found->second.shadow->take(access);
  }
}

void Replay::plot_model(Subject& subject, const SignalChange& occasion) {
  const Shadow& shadow = *subject.shadow;
  const auto offer = [&](std::size_t number, std::string_view name, std::string_view unit,
                         std::optional<double>& last, double value) {
    if (std::exchange(last, value) != value) {
      const Quantity quantity{.name = std::string(name), .unit = std::string(unit)};
      plot_->on_signal({occasion.at, occasion.device,
                        first_model_signal + 2 * subject.index + number, quantity, Direction::input,
                        Origin::inferred, value});
    }
  };
  if (const std::optional<DriveState> state = shadow.state()) {
    offer(0, "model_state", "", subject.state, static_cast<int>(*state));
  }
  if (const std::optional<double> speed = shadow.speed()) {
    offer(1, "model_speed", shadow.speed_unit(), subject.speed, std::round(*speed * 100) / 100);
  }
}

Report Replay::finish() {
  Report report = analysis_;
  report.findings.clear();
  std::size_t compared = 0;
  for (auto& [id, subject] : subjects_) {
    Shadow& shadow = *subject.shadow;
    shadow.finish();
    DeviceReport& device = report.devices[subject.index];
    device.drive->account += " " + shadow.account();
    compared += shadow.has_compared() ? 1 : 0;
    for (const Finding& divergence : shadow.divergences()) {
      RankedFinding& finding =
          report.findings.emplace_back(RankedFinding{divergence, subject.index});
      finding.title = device.label + " " + finding.title;
      finding.inferred = device.drive->origin == Origin::inferred;
    }
  }
  std::stable_sort(report.findings.begin(), report.findings.end(),
                   [](const RankedFinding& left, const RankedFinding& right) {
                     return left.key_evidence()->at.frame < right.key_evidence()->at.frame;
                   });
  report.verdict = verdict_on(report, report.findings.size(), compared);
  // These tell how far the capture can be trusted.
  for (RankedFinding finding : analysis_.findings) {
    if (finding.code.starts_with("capture.")) {
      finding.cause.reset();
      report.findings.push_back(std::move(finding));
    }
  }
  return report;
}

}  // namespace fieldlens::model
