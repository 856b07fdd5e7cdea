#include "fieldlens/capture/serial/sigrok.hpp"

#include <utility>

#include "fieldlens/capture/text/text_head.hpp"

namespace fieldlens::capture {
namespace {

constexpr std::string_view sample_file = "logic-1";
constexpr std::size_t most_early_samples = 64 << 20;

/// "4 MHz", "12.5 kHz" or "200".
double hertz(std::string_view text) {
  const std::string_view number = take_while(text, [](char c) { return is_digit(c) || c == '.'; });
  const double count = seconds(parse_time(number, std::chrono::seconds(1)).value_or(Duration()));
  for (const auto& [unit, factor] : {std::pair{"kHz", 1e3}, {"MHz", 1e6}, {"GHz", 1e9}}) {
    if (equal_ignoring_case(trimmed(text), unit)) {
      return count * factor;
    }
  }
  return count;
}

Result<LogicDecoder::Layout> read_sigrok_metadata(const TextHead& metadata) {
  constexpr std::string_view probe = "probe";
  LogicDecoder::Layout layout;
  for (const std::string_view line : metadata.lines) {
    const std::string_view key = trimmed(line.substr(0, line.find('=')));
    const std::string_view value = trimmed(line.substr(line.find('=') + 1));
    if (key == "samplerate") {
      layout.sample_rate = hertz(value);
    } else if (key == "unitsize") {
      layout.unit_size = parse_number(value, 10).value_or(0);
    } else if (key.starts_with(probe)) {
      const std::size_t number = parse_number(key.substr(probe.size()), 10).value_or(0);
      if (number >= 1 && number <= layout.channel_names.size()) {
        layout.channel_names[number - 1] = value.substr(0, 40);
      }
    }
  }
  if (layout.sample_rate < 1) {
    return Error{"This sigrok session gives no sample rate. Save it again from PulseView."};
  }
  if (layout.unit_size < 1 || layout.unit_size > 8) {
    return Error{"This sigrok session does not have from 1 to 64 logic channels."};
  }
  return layout;
}

}  // namespace

bool SigrokSession::has_file(std::string_view name) {
  return name == "version" || name == "metadata" || name.starts_with(sample_file);
}

void SigrokSession::begin_file(std::string_view name) {
  file_ = name == "metadata" && !decoder_ ? File::metadata : File::other;
  if (name.starts_with(sample_file)) {
    file_ = File::samples;
    ++sample_files_;
    const std::string_view number = name.substr(std::min(name.size(), sample_file.size() + 1));
    if (parse_number(number, 10).value_or(1) != sample_files_) {
      refusal_ = Error{
          "The samples of this sigrok session are out of order. Save it again from "
          "PulseView."};
    }
  }
  file_ = refusal_ ? File::other : file_;
}

void SigrokSession::feed(ByteView chunk, Output& /*out*/) {
  if (file_ == File::metadata) {
    gather(metadata_, head_size, chunk);
  } else if (file_ == File::samples && decoder_) {
    decoder_->feed(chunk);
  } else if (file_ == File::samples && gather(early_samples_, most_early_samples, chunk)) {
    refusal_ = Error{"This sigrok session is in an old format. Save it again from PulseView."};
    file_ = File::other;
  }
}

void SigrokSession::end_file(Output& /*out*/) {
  if (std::exchange(file_, File::other) != File::metadata) {
    return;
  }
  if (const auto layout = read_sigrok_metadata(TextHead(metadata_, options_))) {
    decoder_.emplace(*layout, options_).feed(std::exchange(early_samples_, {}));
  } else {
    refusal_ = layout.error();
  }
}

void SigrokSession::finish(Output& out) {
  if (refusal_) {
    return;
  }
  if (!decoder_ || sample_files_ == 0) {
    refusal_ = Error{"This sigrok session has no logic samples. Capture with logic channels on."};
  } else if (const Result<> decoded = decoder_->finish(out); !decoded) {
    refusal_ = decoded.error();
  }
}

}  // namespace fieldlens::capture
