#pragma once

#include <chrono>
#include <optional>
#include <string>

namespace fieldlens::terminal {

/// A line on standard error that shows how far a long read has come, if that is a terminal.
class Progress {
 public:
  Progress(std::string name, std::optional<std::uint64_t> total_bytes);
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;
  ~Progress();

  void update(std::uint64_t bytes, std::uint64_t frames);

 private:
  std::string name_;
  std::optional<std::uint64_t> total_bytes_;
  std::chrono::steady_clock::time_point next_update_;
  bool shown_ = false;
};

}  // namespace fieldlens::terminal
