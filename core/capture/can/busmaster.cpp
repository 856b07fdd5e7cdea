#include "fieldlens/capture/can/busmaster.hpp"

namespace fieldlens::capture {
namespace {

/// BUSMASTER counts tenths of a millisecond in four digits. Other writers of its format count
/// milliseconds in as few as it takes.
std::optional<Duration> busmaster_time(std::string_view word) {
  const std::size_t colon = word.rfind(':');
  if (colon == std::string_view::npos) {
    return std::nullopt;
  }
  const std::string_view digits = word.substr(colon + 1);
  const auto whole = parse_logged_time(word.substr(0, colon), Duration(1));
  const auto fraction = parse_number(digits, 10);
  if (!whole || !fraction) {
    return std::nullopt;
  }
  return whole->value + *fraction * std::chrono::microseconds(digits.size() < 4 ? 1000 : 100);
}

}  // namespace

void BusmasterSyntax::read_header(std::string_view line) {
  const auto says = [line](std::string_view text) { return starts_ignoring_case(line, text); };
  saw_header_ = saw_header_ || says("BUSMASTER");
  if (says("HEX*") || says("DEC*")) {
    base_ = says("HEX") ? 16 : 10;
  } else if (says("RELATIVE") || says("SYSTEM") || says("ABSOLUTE")) {
    time_kind_ = says("RELATIVE") ? LoggedTime::Kind::delta : LoggedTime::Kind::time_of_day;
  }
}

ParsedLine BusmasterSyntax::parse(std::string_view line) {
  if (const std::string_view text = trimmed(line); text.starts_with("***")) {
    read_header(text.substr(3));
    return {};
  }
  Words words(line);
  const std::string_view time_word = words.next();
  const auto time = busmaster_time(time_word);
  if (!time) {
    return unexpected(time_word, "a time such as 10:20:30:1234");
  }
  if (const std::string_view direction = words.next(); !is_one_of(direction, {"Rx", "Tx"})) {
    return unexpected(direction, "Rx or Tx");
  }
  LoggedCanFrame frame{.time = LoggedTime{*time, time_kind_}, .channel = std::string(words.next())};
  const std::string_view id_word = words.next();
  const std::string_view type = words.next();
  if (starts_ignoring_case(id_word, "ERR") || starts_ignoring_case(type, "ERR")) {
    frame.set_trouble(can_trouble::bus_error);
    return {frame};
  }
  // The database's name for the message may follow the number, in brackets.
  const auto id = parse_number(id_word.substr(0, id_word.find('[')), base_);
  if (!id) {
    return unexpected(id_word, "a CAN identifier");
  }
  if (!is_one_of(type, {"s", "x", "sr", "xr", "s-fd", "x-fd"})) {
    return unexpected(type, "a frame type such as s or x");
  }
  const std::string_view length_word = words.next();
  const auto length = parse_number(length_word, 10);
  if (!length || *length > frame.data.size()) {
    return unexpected(length_word, "the data length");
  }
  frame.set_id(*id, lower_case(type.front()) == 'x');
  frame.length = static_cast<std::uint8_t>(*length);
  frame.fd = lower_case(type.back()) == 'd';
  if (lower_case(type.back()) == 'r') {
    frame.id |= socketcan::remote_flag;
    return {frame};
  }
  return frame_if(frame.read_data(words, base_), frame);
}

}  // namespace fieldlens::capture
