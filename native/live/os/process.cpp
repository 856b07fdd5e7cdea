#include "live/os/process.hpp"

#include <sys/ioctl.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <csignal>
#include <ctime>

#include "live/os/failure.hpp"

namespace fieldlens::live::os {
namespace {

std::atomic<bool> stop_was_requested = false;

}  // namespace

Duration wall_time() {
  return std::chrono::system_clock::now().time_since_epoch();
}

Duration steady_time() {
  return std::chrono::steady_clock::now().time_since_epoch();
}

std::string local_time_text(Duration wall, const char* pattern) {
  const std::time_t whole = std::chrono::floor<std::chrono::seconds>(wall).count();
  std::tm parts{};
  localtime_r(&whole, &parts);
  std::array<char, 64> text{};
  return {text.data(), std::strftime(text.data(), text.size(), pattern, &parts)};
}

void catch_stop_requests() {
  struct sigaction action {};
  action.sa_handler = [](int) { stop_was_requested = true; };
  action.sa_flags = static_cast<int>(SA_RESETHAND | SA_RESTART);
  for (const int stop : {SIGINT, SIGTERM}) {
    sigaction(stop, &action, nullptr);
  }
  // The last would halt a background job that reads its terminal.
  for (const int ignored : {SIGPIPE, SIGXFSZ, SIGTTIN}) {
    std::signal(ignored, SIG_IGN);
  }
}

bool stop_requested() {
  return stop_was_requested;
}

Result<Bytes> random_bytes(std::size_t count) {
  Bytes bytes(count);
  return getentropy(bytes.data(), count) == 0 ? Result<Bytes>(std::move(bytes)) : last_failure();
}

std::string program_path() {
  std::array<char, 4096> path{};
  const ssize_t size = readlink("/proc/self/exe", path.data(), path.size());
  return size > 0 ? std::string(path.data(), size) : "fieldlens";
}

std::size_t terminal_columns() {
  constexpr std::size_t usual = 80;
  winsize size{};
  if (ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) != 0) {
    return 0;
  }
  return size.ws_col != 0 ? size.ws_col : usual;
}

}  // namespace fieldlens::live::os
