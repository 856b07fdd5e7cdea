#pragma once

#include "fieldlens/capture/format_reader.hpp"
#include "fieldlens/capture/serial/telegram_framer.hpp"

namespace fieldlens::capture {

/// Makes each telegram a frame of `out`.
TelegramFramer::Receiver telegrams_to(Output& out);

/// Whether so much of what a framer has seen were telegrams that it cannot be chance.
bool found_telegrams(const TelegramFramer& framer);

/// The bytes of a serial line as they came, with no time stamps.
class RawSerialReader final : public FormatReader {
 public:
  explicit RawSerialReader(SerialProtocol protocol) : framer_(protocol) {}

  /// The protocol that the head's bytes are telegrams of, if any.
  static std::optional<SerialProtocol> protocol_of(ByteView head);

  void feed(ByteView chunk, Output& out) override { framer_.feed(chunk, {}, telegrams_to(out)); }
  void finish(Output& out) override { framer_.flush(telegrams_to(out)); }

 private:
  TelegramFramer framer_;
};

}  // namespace fieldlens::capture
