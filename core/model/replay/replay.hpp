#pragma once

#include <map>

#include "fieldlens/catalog/catalog.hpp"
#include "fieldlens/session/observer.hpp"
#include "fieldlens/session/report.hpp"

namespace fieldlens::model {

class Shadow;

/// Gives a model of each drive what the capture's master sent, and finds where the real drive
/// differs. Review the session with it once, then call `finish`.
class Replay final : public Observer {
 public:
  /// `analysis` is the session's report. `catalog` should hold the session's description files.
  ///
  /// `plot`, such as a `Traces`, gets the capture's signals and the model's: `model_speed` in the
  /// unit of the reference, and `model_state` as the number of a `DriveState`. It may be null.
  /// It and the catalog must outlive the replay.
  Replay(Report analysis, const Catalog& catalog, Observer* plot = nullptr);
  Replay(const Replay&) = delete;
  Replay& operator=(const Replay&) = delete;
  ~Replay() override;

  bool wants_signals() const override { return true; }
  bool wants_repeats() const override { return true; }
  void on_signal(const SignalChange& change) override;
  void on_parameter(std::string_view device, const ParameterAccessed& access) override;

  /// The analysis, with the divergences in order of time in place of its findings about devices.
  Report finish();

 private:
  struct Subject {
    std::size_t index = 0;
    std::unique_ptr<Shadow> shadow;
    /// As last plotted.
    std::optional<double> state;
    std::optional<double> speed;
  };

  void plot_model(Subject& subject, const SignalChange& occasion);

  Report analysis_;
  Observer* plot_;
  std::map<std::string, Subject, std::less<>> subjects_;
};

}  // namespace fieldlens::model
