#include "live/os/serial_port.hpp"

// Not <termios.h>, which knows the customary baud rates only.
#include <asm/termbits.h>
#include <fcntl.h>
#include <fmt/core.h>
#include <glob.h>
#include <grp.h>
#include <linux/serial.h>
#include <sys/ioctl.h>
#include <sys/stat.h>

#include "live/os/failure.hpp"

namespace fieldlens::live::os {
namespace {

Error port_denied(const std::string& path) {
  struct stat status {};
  const group* owner = stat(path.c_str(), &status) == 0 ? getgrgid(status.st_gid) : nullptr;
  if (owner == nullptr || owner->gr_gid == 0) {
    return {fmt::format("permission denied. To allow it: sudo chown $USER {}", path)};
  }
  return {
      fmt::format("permission denied. Join its group, then log in again:\n"
                  "  sudo usermod -aG {} $USER",
                  owner->gr_name)};
}

tcflag_t control_flags(const SerialFormat& format) {
  return BOTHER | CREAD | CLOCAL | (format.data_bits == 7 ? CS7 : CS8) |
         (format.parity != Parity::none ? PARENB : 0) |
         (format.parity == Parity::odd ? PARODD : 0) | (format.stop_bits == 2 ? CSTOPB : 0);
}

/// An FTDI adapter otherwise holds bytes back for 16 ms. Not every port has the setting.
void ask_for_low_latency(Handle port) {
  serial_struct settings{};
  if (ioctl(port, TIOCGSERIAL, &settings) == 0) {
    settings.flags |= static_cast<int>(ASYNC_LOW_LATENCY);
    ioctl(port, TIOCSSERIAL, &settings);
  }
}

}  // namespace

Result<Descriptor> open_serial_port(const std::string& path, const SerialFormat& format,
                                    bool writable) {
  const int access = writable ? O_RDWR : O_RDONLY;
  Descriptor port(open(path.c_str(), access | O_NOCTTY | O_NONBLOCK | O_CLOEXEC));
  if (port.handle() == no_handle) {
    return errno == EACCES ? port_denied(path) : last_failure();
  }
  termios2 settings{.c_cflag = control_flags(format)};
  settings.c_ispeed = format.baud;
  settings.c_ospeed = format.baud;
  settings.c_cc[VMIN] = 1;
  if (ioctl(port.handle(), TCSETS2, &settings) != 0 ||
      ioctl(port.handle(), TCGETS2, &settings) != 0) {
    return errno == ENOTTY ? Error{"it is not a serial port"} : last_failure();
  }
  constexpr double tolerance = 0.02;
  if (std::abs(1.0 * settings.c_ispeed - format.baud) > tolerance * format.baud) {
    return Error{fmt::format("the nearest rate it can keep to {} baud is {}", format.baud,
                             settings.c_ispeed)};
  }
  ask_for_low_latency(port.handle());
  ioctl(port.handle(), TCFLSH, TCIFLUSH);
  if (!writable) {
    // Opening a port raises RTS, which switches the transmitter of some RS-485 adapters on.
    const int request_to_send = TIOCM_RTS;
    ioctl(port.handle(), TIOCMBIC, &request_to_send);
  }
  return port;
}

std::vector<std::string> serial_ports() {
  glob_t found{};
  std::vector<std::string> paths;
  if (glob("/dev/tty{USB,ACM}*", GLOB_BRACE, nullptr, &found) == 0) {
    paths.assign(found.gl_pathv, found.gl_pathv + found.gl_pathc);
  }
  globfree(&found);
  return paths;
}

}  // namespace fieldlens::live::os
