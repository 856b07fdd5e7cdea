#include "fieldlens/capture/formats.hpp"

#include "fieldlens/capture/pcap.hpp"
#include "fieldlens/capture/pcapng.hpp"
#include "fieldlens/capture/serial/hex_text.hpp"
#include "fieldlens/capture/serial/raw_serial.hpp"
#include "fieldlens/capture/text/candump.hpp"
#include "fieldlens/capture/text/peak_trc.hpp"

namespace fieldlens::capture {
namespace {

using AnyReader = Polymorphic<FormatReader>;
using AnySyntax = Polymorphic<CanLogSyntax>;

struct CanLogFormat {
  std::string_view name;
  AnySyntax (*make)();
};

constexpr auto can_log_formats = std::to_array<CanLogFormat>({
    {"candump", AnySyntax::make<CandumpSyntax>},
    {"trc", AnySyntax::make<PeakTrcSyntax>},
});

/// The syntax in which most lines of the head are frames.
const CanLogFormat* best_can_log_format(ByteView head) {
  const CanLogFormat* best = nullptr;
  std::size_t most_frames = 0;
  for (const CanLogFormat& format : can_log_formats) {
    const std::size_t frames = CanLogReader::count_frames(head, format.make());
    if (frames > most_frames) {
      best = &format;
      most_frames = frames;
    }
  }
  return best;
}

}  // namespace

Result<OpenedFormat> open_format(ByteView head, const ReadOptions& options) {
  if (head.empty()) {
    return Error{"The file is empty."};
  }
  if (PcapReader::recognises(head)) {
    return OpenedFormat{"pcap", AnyReader::make<PcapReader>()};
  }
  if (PcapngReader::recognises(head)) {
    return OpenedFormat{"pcapng", AnyReader::make<PcapngReader>()};
  }
  if (const CanLogFormat* format = best_can_log_format(head)) {
    return OpenedFormat{format->name, AnyReader::make<CanLogReader>(head, format->make())};
  }
  const TextHead text(head, options);
  if (const auto hex = HexTextReader::survey(text); hex.protocol) {
    return OpenedFormat{"hex", AnyReader::make<HexTextReader>(text, hex)};
  }
  if (const auto protocol = RawSerialReader::protocol_of(head)) {
    return OpenedFormat{"raw", AnyReader::make<RawSerialReader>(*protocol)};
  }
  return Error{
      "This is not a capture that fieldlens can read: it does not start like a pcap or pcapng "
      "file, a candump log or a PEAK TRC trace. Export it in one of these formats."};
}

}  // namespace fieldlens::capture
