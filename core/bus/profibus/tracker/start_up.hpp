#pragma once

#include "fieldlens/bus/profibus/codec/commands.hpp"
#include "fieldlens/bus/profibus/tracker/exchange.hpp"
#include "fieldlens/bus/profibus/tracker/mismatch.hpp"

namespace fieldlens::profibus {

/// A slave's way through Set_Prm and Chk_Cfg. It acknowledges both whatever it thinks of them,
/// and gives its verdict in the next diagnosis.
class StartUp {
 public:
  void parameters_sent(const SlaveParameters& parameters, const Exchange& exchange);
  /// The slave did not even take Set_Prm.
  void parameters_declined(const Exchange& exchange);
  void configuration_sent(Configuration configuration, Moment at);
  void configuration_reported(Configuration configuration, Moment at);
  void diagnosed(const Diagnosis& diagnosis, const std::vector<DiagnosisEntry>& entries,
                 const Exchange& exchange);
  /// The slave exchanges data, or is ready to.
  void succeeded(const Exchange& exchange);
  void finish(const Exchange& exchange) const;

  /// The master's, else the slave's own. Null if neither was seen.
  const std::shared_ptr<const SeenConfiguration>& configuration() const {
    return sent_ != nullptr ? sent_ : own_;
  }
  const std::optional<SlaveParameters>& parameters() const { return parameters_; }

 private:
  void judge_parameters(const Diagnosis& diagnosis, const Exchange& exchange);
  void reject_configuration(const std::vector<DiagnosisEntry>& entries, Moment at);
  LinkRefused refusal(const Exchange& exchange) const;

  std::optional<SlaveParameters> parameters_;
  Moment parameters_at_;
  /// The master whose Set_Prm awaits a verdict.
  std::optional<Address> applicant_;
  /// A Prm_Fault from before the capture, which counts unless the master tries again.
  std::optional<LinkRefused> old_refusal_;
  bool watchdog_told_ = false;

  std::shared_ptr<const SeenConfiguration> sent_;
  /// What the slave last reported or accepted.
  std::shared_ptr<const SeenConfiguration> own_;
  bool awaits_configuration_verdict_ = false;
  /// Reported once it is known how it ends, and so with a Get_Cfg that comes later.
  std::optional<RejectedConfiguration> rejected_;
};

}  // namespace fieldlens::profibus
