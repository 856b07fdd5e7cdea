#pragma once

#include "fieldlens/wire/result.hpp"
#include "live/watch/backlog.hpp"

namespace fieldlens::live {

/// Saves the seconds around a finding from the backlog, for the fault that comes once a week.
class EventSaver {
 public:
  struct Setup {
    std::string folder;
    Duration before = std::chrono::seconds(10);
    Duration after = std::chrono::seconds(5);
    /// Beyond this many, the oldest of the files that this run has saved is removed.
    std::size_t most_files = 100;
  };

  /// Makes the folder.
  static Result<EventSaver> open(Setup setup);

  /// `time` is the wall time of the event. Events close to each other share a file.
  void trigger(Duration time, std::string_view code);

  /// Writes the file that is due by a wall time. Returns its path, or none if none is due.
  std::optional<Result<std::string>> save_due(const Backlog& backlog, Duration now);

 private:
  struct Window {
    Duration from;
    Duration to;
    std::string path;
  };

  explicit EventSaver(Setup setup) : setup_(std::move(setup)) {}
  Result<> write(const Window& window, const Backlog& backlog);

  Setup setup_;
  std::deque<Window> due_;
  std::deque<std::string> saved_;
};

}  // namespace fieldlens::live
