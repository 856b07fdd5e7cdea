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
except Exception:
    messages = []
for m in messages:
    identifier = ('%08x' if m.is_extended_id else '%03x') % m.arbitration_id
    content = '#R%d' % min(m.dlc, 8) if m.is_remote_frame else '#' * (1 + m.is_fd) + m.data.hex()
    print(identifier + content, m.timestamp - messages[0].timestamp)
)";

/// A frame as text is an error frame if the identifier has eight digits and bit 29 set.
bool is_error_text(const std::string& frame) {
  return frame.find('#') == 8 && frame[0] == '2';
}

}  // namespace

std::size_t check_against_python_can(ByteView file, std::string_view extension) {
  const Bytes theirs = python(list_frames, file, extension);
  std::istringstream listing{std::string(as_text(theirs))};
  const Reading ours = read_in_chunks(file, 10'007);
  std::size_t compared = 0;
  std::int64_t first_time = 0;
  for (std::size_t i = 0; i < ours.frames.size() && !theirs.empty(); ++i) {
    if (is_error_text(ours.frames[i])) {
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
