#pragma once

#include <optional>

#include "fieldlens/capture/output.hpp"
#include "fieldlens/wire/result.hpp"

namespace fieldlens::capture {

/// The largest frame or block a file may declare. Anything larger is damage.
constexpr std::size_t largest_record = 16 << 20;
constexpr std::size_t most_interfaces = 256;

/// Reads one file format from chunks that may be cut anywhere. Implementations are copyable values:
/// a copy resumes from the same file offset.
class FormatReader {
 public:
  virtual ~FormatReader() = default;
  virtual void feed(ByteView chunk, Output& out) = 0;
  virtual void finish(Output& out) = 0;

  // An archive learns only as it goes what it holds, and whether that is a capture.
  virtual std::string_view content_format() const { return {}; }
  virtual std::optional<Error> refusal() const { return std::nullopt; }
};

/// Takes as many bytes off `chunk` as it has of those that are `left`, and counts them off.
template <class Count>
ByteView take_up_to(Count& left, ByteView& chunk) {
  const ByteView taken =
      chunk.first(static_cast<std::size_t>(std::min<std::uint64_t>(left, chunk.size())));
  chunk = chunk.subspan(taken.size());
  left -= taken.size();
  return taken;
}

/// Moves bytes from `chunk` to `buffer` until that has `size`, and tells whether it has.
inline bool gather(Bytes& buffer, std::size_t size, ByteView& chunk) {
  std::size_t missing = size - buffer.size();
  append(buffer, take_up_to(missing, chunk));
  return missing == 0;
}

/// A time stamp from whole seconds and nanoseconds. Absurd ones are clamped so that sums and
/// differences of times cannot overflow.
constexpr Duration time_stamp(std::uint64_t whole_seconds, std::uint64_t nanoseconds) {
  constexpr std::uint64_t latest = std::uint64_t{1} << 32;
  constexpr std::uint64_t per_second = 1'000'000'000;
  return Duration(std::min(whole_seconds, latest) * per_second + std::min(nanoseconds, per_second));
}

constexpr Duration latest_time_stamp = time_stamp(UINT64_MAX, 0);

}  // namespace fieldlens::capture
