#include "reading.hpp"

#include <fmt/core.h>

#include "fieldlens/wire/text.hpp"

namespace fieldlens::test {
namespace {

std::string can_text(ByteView bytes) {
  const auto word = static_cast<std::uint32_t>(load(slice(bytes, 0, 4), ByteOrder::big));
  const bool long_id = (word & (socketcan::extended_flag | socketcan::error_flag)) != 0;
  const std::uint32_t id = word & (socketcan::extended_id_mask | socketcan::error_flag);
  const std::string data = (word & socketcan::remote_flag) != 0
                               ? fmt::format("R{}", bytes[4])
                               : hex(slice(bytes, socketcan::header_size, bytes[4]));
  return fmt::format("{:0{}x}{}{}", id, long_id ? 8 : 3,
                     (bytes[5] & socketcan::fd_flag) != 0 ? "##" : "#", data);
}

}  // namespace

std::vector<std::int64_t> Reading::microseconds() const {
  std::vector<std::int64_t> times = nanoseconds;
  for (std::int64_t& time : times) {
    time /= 1000;
  }
  return times;
}

void Reading::on_frame(const Frame& frame) {
  if (frame.at.frame != ++count) {
    FAIL("frame " << count << " has the number " << frame.at.frame);
  }
  if (keep == Keep::count) {
    return;
  }
  const bool can = frame.link == LinkType::socketcan && frame.bytes.size() >= 8;
  frames.push_back(can ? can_text(frame.bytes) : hex(frame.bytes));
  nanoseconds.push_back(frame.at.time.count());
  interfaces.push_back(frame.interface);
  if (frame.duplicate) {
    duplicates.push_back(frame.at.frame);
  }
}

void Reading::on_damage(const CaptureDamage& found) {
  const bool cut = found.kind == CaptureDamage::Kind::truncated;
  damage.push_back(fmt::format("{}{}: {}", cut ? "cut off at " : "", found.place, found.cause));
}

void Reading::on_interface(std::uint32_t /*interface*/, std::string_view name) {
  interface_names.emplace_back(name);
}

ReadOptions with(std::string_view setting, std::string_view value) {
  ReadOptions options;
  for (const ReadSetting& known : read_settings()) {
    if (known.name == setting && known.apply(options, value)) {
      return options;
    }
  }
  FAIL("no setting --" << setting << " " << value);
  return options;
}

Reading read_in_chunks(ByteView file, std::size_t chunk_size, const ReadOptions& options,
                       Keep keep) {
  Reading reading;
  reading.keep = keep;
  auto reader = std::make_unique<CaptureReader>(options);
  Result<> outcome;
  for (; !file.empty() && outcome; file = slice(file, chunk_size)) {
    // Chunk and reader are gone after each step, so the sanitizers see what still points into them.
    const Bytes chunk(file.begin(), file.begin() + std::min(chunk_size, file.size()));
    outcome = reader->feed(chunk, reading);
    reader = std::make_unique<CaptureReader>(*reader);
  }
  if (outcome) {
    outcome = reader->finish(reading);
  }
  reading.refusal = outcome ? "" : outcome.error().message;
  reading.format = reader->format();
  reading.timed = reader->has_time_stamps();
  return reading;
}

Reading read(ByteView file, const ReadOptions& options) {
  Reading whole = read_in_chunks(file, SIZE_MAX, options);
  const Reading pieces = read_in_chunks(file, file.size() / 100 + 1, options);
  REQUIRE(pieces.refusal == whole.refusal);
  REQUIRE(pieces.damage == whole.damage);
  REQUIRE((pieces.frames == whole.frames && pieces.nanoseconds == whole.nanoseconds));
  REQUIRE((pieces.interfaces == whole.interfaces && pieces.duplicates == whole.duplicates));
  return whole;
}

Reading read(std::string_view text, const ReadOptions& options) {
  return read(as_bytes(text), options);
}

}  // namespace fieldlens::test
