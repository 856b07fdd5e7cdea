#include "terminal/progress.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include "fieldlens/wire/text.hpp"

namespace fieldlens::terminal {
namespace {

constexpr auto update_interval = std::chrono::milliseconds(250);
constexpr const char* clear_line = "\r\x1B[K";

}  // namespace

Progress::Progress(std::string name, std::optional<std::uint64_t> total_bytes)
    : name_(std::move(name)),
      total_bytes_(total_bytes),
      next_update_(isatty(STDERR_FILENO) != 0 ? std::chrono::steady_clock::now() + update_interval
                                              : std::chrono::steady_clock::time_point::max()) {}

Progress::~Progress() {
  if (shown_) {
    std::fputs(clear_line, stderr);
  }
}

void Progress::update(std::uint64_t bytes, std::uint64_t frames) {
  const auto now = std::chrono::steady_clock::now();
  if (now < next_update_) {
    return;
  }
  next_update_ = now + update_interval;
  shown_ = true;
  const std::string done = total_bytes_ > 0U ? fmt::format("{} %", 100 * bytes / *total_bytes_)
                                             : fmt::format("{} MB", bytes / 1'000'000);
  const std::string name = printable(name_.substr(name_.rfind('/') + 1));
  std::fputs(
      fmt::format("{}Reading {:.40}: {}, {}", clear_line, name, done, counted(frames, "frame"))
          .c_str(),
      stderr);
}

}  // namespace fieldlens::terminal
