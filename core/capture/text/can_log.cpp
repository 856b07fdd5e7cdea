#include "fieldlens/capture/text/can_log.hpp"

#include <fmt/core.h>

#include "fieldlens/wire/text.hpp"

namespace fieldlens::capture {

Result<> LoggedCanFrame::read_id(std::string_view word) {
  const auto value = parse_number(word, 16);
  if (!value) {
    return unexpected(word, "a CAN identifier in hex");
  }
  const bool extended = word.size() == 8 || *value > socketcan::standard_id_mask;
  const bool error = (*value & socketcan::error_flag) != 0;
  id |= *value | (extended && !error ? socketcan::extended_flag : 0);
  return {};
}

Result<> LoggedCanFrame::read_data(Words& words) {
  for (std::uint8_t& byte : std::span(data).first(length)) {
    const std::string_view word = words.next();
    const auto value = parse_number(word, 16);
    if (!value || word.size() != 2) {
      return unexpected(word, "a data byte in hex");
    }
    byte = static_cast<std::uint8_t>(*value);
  }
  return {};
}

std::size_t CanLogReader::count_frames(ByteView head, Polymorphic<CanLogSyntax> syntax) {
  CanLogReader reader(head, std::move(syntax));
  std::size_t frames = 0;
  const auto count = [&](const Line& line) {
    const ParsedLine parsed = reader.parse(line);
    frames += parsed && parsed->has_value() ? 1 : 0;
  };
  reader.lines_.feed(head, count);
  reader.lines_.finish(count);
  return frames;
}

void CanLogReader::feed(ByteView chunk, Output& out) {
  lines_.feed(chunk, [&](const Line& line) { read_line(line, out); });
}

void CanLogReader::finish(Output& out) {
  lines_.finish([&](const Line& line) { read_line(line, out); });
}

ParsedLine CanLogReader::parse(const Line& line) {
  if (line.overlong) {
    return Error{fmt::format("the line is longer than {} bytes", LineSplitter::longest_line)};
  }
  return Words(line.text).peek().empty() ? ParsedLine{} : syntax_->parse(line.text);
}

void CanLogReader::read_line(const Line& line, Output& out) {
  const ParsedLine parsed = line.continues ? ParsedLine() : parse(line);
  if (!parsed) {
    out.report({line.terminated ? CaptureDamage::Kind::unreadable : CaptureDamage::Kind::truncated,
                fmt::format("line {}", line.number), parsed.error().message});
  } else if (*parsed) {
    emit(**parsed, out);
  }
}

void CanLogReader::emit(const LoggedCanFrame& frame, Output& out) {
  std::array<std::uint8_t, socketcan::header_size + socketcan::fd_data_size> bytes{};
  for (std::size_t i = 0; i < 4; ++i) {
    bytes[i] = static_cast<std::uint8_t>(frame.id >> (24 - 8 * i));
  }
  bytes[4] = frame.length;
  bytes[5] = frame.fd ? socketcan::fd_flag : 0;
  const std::size_t data_size = (frame.id & socketcan::remote_flag) != 0 ? 0 : frame.length;
  std::copy_n(frame.data.begin(), data_size, bytes.begin() + socketcan::header_size);
  out.emit({.time = frame.time,
            .link = LinkType::socketcan,
            .interface = interface_of(frame.channel, out),
            .bytes = ByteView(bytes).first(socketcan::header_size + data_size)});
}

std::uint32_t CanLogReader::interface_of(std::string_view channel, Output& out) {
  const auto index = static_cast<std::uint32_t>(
      std::find(channels_.begin(), channels_.end(), channel) - channels_.begin());
  if (index == channels_.size() && index < most_interfaces) {
    channels_.emplace_back(channel);
    out.name_interface(index, channel);
  }
  return index;
}

}  // namespace fieldlens::capture
