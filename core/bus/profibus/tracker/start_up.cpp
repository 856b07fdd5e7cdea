#include "fieldlens/bus/profibus/tracker/start_up.hpp"

#include <utility>

namespace fieldlens::profibus {
namespace {

void tell_watchdog(Duration watchdog, const Exchange& exchange) {
  exchange.events.on(TimingLearned{.at = exchange.at,
                                   .device = exchange.device,
                                   .direction = Direction::output,
                                   .watchdog = watchdog});
}

void explain_parameter_fault(LinkRefused& refused, const std::optional<SlaveParameters>& sent,
                             std::uint16_t ident_number) {
  if (sent && sent->ident_number != ident_number) {
    refused.reason = {0, "Prm_Fault", "wrong ident number"};
    refused.details = fmt::format(
        "The master expects a device with ident number 0x{:04X}, but this "
        "one has 0x{:04X}.",
        sent->ident_number, ident_number);
    refused.advice = fmt::format(
        "Configure this address with the GSD file for ident number "
        "0x{:04X}, or check that the right device has this address.",
        ident_number);
    return;
  }
  refused.reason = {0, "Prm_Fault", "parameter fault"};
  refused.details = sent ? "The ident number is right, so the slave objects to the length or a "
                           "value of the other parameters."
                         : "The Set_Prm that it objects to is not in the capture.";
  refused.advice =
      "Use the GSD file that matches the slave's firmware, and check the slave's "
      "parameters and its DP-V1 mode in the master's configuration.";
}

}  // namespace

void StartUp::parameters_sent(const SlaveParameters& parameters, const Exchange& exchange) {
  parameters_ = parameters;
  parameters_at_ = exchange.at;
  applicant_ = exchange.master;
  old_refusal_.reset();
  watchdog_told_ = true;
  tell_watchdog(parameters.watchdog, exchange);
  exchange.events.on(LinkConfigured{
      exchange.at, exchange.device, "Set_Prm",
      fmt::format("ident number 0x{:04X}, {}{}{}", parameters.ident_number,
                  parameters.dpv1 ? "DP-V1" : "DP-V0", parameters.sync ? ", Sync" : "",
                  parameters.freeze ? ", Freeze" : "")});
}

void StartUp::parameters_declined(const Exchange& exchange) {
  LinkRefused refused = refusal(exchange);
  refused.reason = {answer_function::no_service, "RS", "service not activated"};
  refused.advice = "Check that this station is a DP slave, and that no other master has it.";
  exchange.events.on(refused);
  applicant_.reset();
}

void StartUp::configuration_sent(Configuration configuration, Moment at) {
  sent_ =
      std::make_shared<const SeenConfiguration>(SeenConfiguration{std::move(configuration), at});
  awaits_configuration_verdict_ = true;
}

void StartUp::configuration_reported(Configuration configuration, Moment at) {
  own_ = std::make_shared<const SeenConfiguration>(SeenConfiguration{std::move(configuration), at});
}

void StartUp::diagnosed(const Diagnosis& diagnosis, const std::vector<DiagnosisEntry>& entries,
                        const Exchange& exchange) {
  using namespace station_status;
  judge_parameters(diagnosis, exchange);
  if (diagnosis.has(parameter_fault)) {
    awaits_configuration_verdict_ = false;
  } else if (diagnosis.has(configuration_fault)) {
    reject_configuration(entries, exchange.at);
  } else if (!diagnosis.has(wants_parameters | not_ready)) {
    succeeded(exchange);
    if (!std::exchange(watchdog_told_, true) && !diagnosis.has(watchdog_on)) {
      tell_watchdog(Duration::zero(), exchange);
    }
  }
}

void StartUp::judge_parameters(const Diagnosis& diagnosis, const Exchange& exchange) {
  LinkRefused refused = refusal(exchange);
  if (diagnosis.has(station_status::parameter_fault)) {
    explain_parameter_fault(refused, parameters_, diagnosis.ident_number);
  } else if (diagnosis.has(station_status::not_supported) &&
             diagnosis.has(station_status::wants_parameters)) {
    refused.reason = {0, "Not_Supported", "function not supported"};
    refused.advice = "Switch Sync and Freeze off for this slave in the master's configuration.";
  } else if (applicant_ && diagnosis.master != no_master && diagnosis.master != *applicant_) {
    refused.reason = {0, "Master_Lock", fmt::format("it belongs to master {}", diagnosis.master)};
    refused.advice =
        "A slave takes outputs from one master only. Take it out of the other's configuration.";
  } else {
    return;
  }
  if (!parameters_) {
    old_refusal_ = std::move(refused);
  } else if (std::exchange(applicant_, std::nullopt)) {
    exchange.events.on(refused);
  }
}

void StartUp::reject_configuration(const std::vector<DiagnosisEntry>& entries, Moment at) {
  // The bit stays set from one attempt to the next, and from before the capture.
  const bool fresh = std::exchange(awaits_configuration_verdict_, false);
  const bool same = rejected_ && rejected_->sent != nullptr && sent_ != nullptr &&
                    rejected_->sent->configuration == sent_->configuration;
  if (fresh && same) {
    ++rejected_->count;
  } else if (fresh || !rejected_) {
    rejected_ = {.sent = sent_, .rejected_at = at};
    for (const DiagnosisEntry& entry : entries) {
      if (entry.concerns_configuration) {
        rejected_->entries.push_back(entry);
      }
    }
  }
}

void StartUp::succeeded(const Exchange& exchange) {
  applicant_.reset();
  old_refusal_.reset();
  awaits_configuration_verdict_ = false;
  own_ = configuration();
  const std::optional<RejectedConfiguration> rejected = std::exchange(rejected_, std::nullopt);
  if (rejected && rejected->sent != nullptr && rejected->sent != sent_) {
    Finding finding = configuration_mismatch(*rejected, own_.get(), exchange.type());
    finding.severity = Severity::warning;
    finding.title = "rejected the master's configuration at first (Cfg_Fault)";
    finding.evidence.push_back({exchange.at, "The start-up succeeds"});
    exchange.report(std::move(finding));
  }
}

void StartUp::finish(const Exchange& exchange) const {
  if (old_refusal_) {
    exchange.events.on(*old_refusal_);
  }
  if (rejected_) {
    exchange.report(configuration_mismatch(*rejected_, own_.get(), exchange.type()));
  }
}

LinkRefused StartUp::refusal(const Exchange& exchange) const {
  return {.at = exchange.at,
          .device = exchange.device,
          .request = "Set_Prm",
          .requested_at = parameters_ ? std::optional(parameters_at_) : std::nullopt};
}

}  // namespace fieldlens::profibus
