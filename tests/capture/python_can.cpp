#include "python_can.hpp"

#include <sstream>

#include "python.hpp"

namespace fieldlens::test {
namespace {

constexpr std::string_view list_frames = R"(
import can, logging
logging.disable()
try:
    messages = [m for m in can.LogReader(path) if not m.is_error_frame]
    messages = [m for m in messages if m.data or not path.endswith('.trc')]
except Exception:
    messages = []
for m in messages:
    extended = m.is_extended_id or m.arbitration_id > 0x7FF
    identifier = ('%08x' if extended else '%03x') % m.arbitration_id
    # In a classic frame, a length code above 8 means 8.
    content = '##' + m.data.hex() if m.is_fd else '#' + m.data[:8].hex()
    content = '#R%d' % min(m.dlc, 8) if m.is_remote_frame else content
    print(identifier + content, m.timestamp - messages[0].timestamp)
)";

/// Not error frames, whose content each reader makes up, nor TRC frames without data:
/// python-can 4.1 drops a remote request there, or takes it for an empty frame.
bool is_comparable(const std::string& frame, std::string_view extension) {
  const bool error = frame.find('#') == 8 && frame[0] == '2';
  const bool no_data = frame.ends_with('#') || frame.find('R') != std::string::npos;
  return !error && !(no_data && extension == ".trc");
}

}  // namespace

std::size_t check_against_python_can(ByteView file, std::string_view extension) {
  const Bytes theirs = python(list_frames, file, extension);
  std::istringstream listing{std::string(as_text(theirs))};
  const Reading ours = read_in_chunks(file, 10'007);
  std::size_t compared = 0;
  std::int64_t first_time = 0;
  for (std::size_t i = 0; i < ours.frames.size() && !theirs.empty(); ++i) {
    if (!is_comparable(ours.frames[i], extension)) {
      continue;
    }
    std::string frame;
    double time = 0;
    listing >> frame >> time;
    first_time = compared++ == 0 ? ours.nanoseconds[i] : first_time;
    const double our_time = seconds(Duration(ours.nanoseconds[i] - first_time));
    if (frame != ours.frames[i] || std::abs(time - our_time) > 2e-6) {
      FAIL_CHECK("frame " << i + 1 << " is " << ours.frames[i] << " at " << our_time
                          << ", but for python-can " << frame << " at " << time);
      return compared;
    }
  }
  std::string surplus;
  listing >> surplus;
  CHECK(surplus.empty());
  return compared;
}

}  // namespace fieldlens::test
