#pragma once

#include "fieldlens/catalog/catalog.hpp"
#include "fieldlens/profile/drive_profile.hpp"

// Explains a word, a code or a telegram that was typed in, with no capture around it.

namespace fieldlens {

struct DecodeRequest {
  /// One of `decodable_kinds`.
  std::string kind;
  /// Hex digits, with or without "0x". A telegram's bytes are in the order of the wire. A code may
  /// also be written as the device shows it: "E10.3".
  std::string text;
  /// As in `--device`: "MODEL[,key=value…]".
  std::string model;
  /// Empty for the model's first bus that knows the code or the telegram.
  std::string bus;
  /// The telegram's PDO number or assembly instance.
  std::optional<std::uint32_t> number;
  /// The mode of operation, for the bits that depend on it.
  std::optional<std::int64_t> mode;
};

constexpr auto decodable_kinds = std::to_array<std::string_view>(
    {"status", "control", "error", "warning", "parameter-error", "diagnosis", "outputs", "inputs"});

struct DecodedBit {
  std::uint32_t bit = 0;
  bool set = false;
  /// Empty if it has none.
  std::string name;
};

struct DecodedValue {
  std::string name;
  std::uint8_t axis = 0;
  std::uint64_t raw = 0;
  /// As people read it: "0x0237", "50 %".
  std::string text;
  /// The state, the command or the code's text; empty if there is none.
  std::string meaning;
  std::optional<DriveState> state;
  /// Those that have a name or are set.
  std::vector<DecodedBit> bits;
  /// For a status word: what brings the drive closer to running. None if nothing needs sending.
  std::optional<std::uint32_t> next_control_word;
  std::string advice;
};

struct Decoding {
  std::string model;
  std::string bus;
  /// Null if the model has none that fieldlens decodes.
  const DriveProfile* profile = nullptr;
  /// Why the profile is only supposed; empty if it is known.
  std::string assumption;
  /// The name of the telegram, if that is what was decoded.
  std::string telegram;
  std::vector<DecodedValue> values;
};

/// The catalog gains an assignment for the request's model.
Result<Decoding> decode(Catalog& catalog, const DecodeRequest& request);

}  // namespace fieldlens
