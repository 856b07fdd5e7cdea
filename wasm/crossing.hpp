#pragma once

#include <emscripten/bind.h>

#include "fieldlens/wire/bytes.hpp"
#include "fieldlens/wire/json_writer.hpp"
#include "fieldlens/wire/moment.hpp"
#include "fieldlens/wire/result.hpp"

// How values cross to JavaScript: numbers as doubles, answers as JSON, and a refusal as its
// message.

namespace fieldlens::wasm {

using emscripten::val;

/// Empty if all is well.
template <class Value>
std::string message_of(const Result<Value>& result) {
  return result ? std::string() : result.error().message;
}

/// For a call that otherwise answers with JSON.
inline std::string refusal_json(const Error& error) {
  JsonWriter json;
  json.object([&] { json.member("refusal", error.message); });
  return json.take();
}

inline std::uint64_t whole(double number) {
  constexpr double largest_exact = 0x1p53;
  return number > 0 ? static_cast<std::uint64_t>(std::min(number, largest_exact)) : 0;
}

inline Duration duration_of(double in_seconds) {
  constexpr double longest = 9e9;
  return std::chrono::round<Duration>(
      std::chrono::duration<double>(std::clamp(in_seconds, -longest, longest)));
}

/// The bytes of a Uint8Array, valid until the next call.
ByteView copy_in(const val& bytes);

/// Empties `items` into a typed array.
template <class Item>
val move_out(std::vector<Item>& items) {
  val copy = val(emscripten::typed_memory_view(items.size(), items.data())).call<val>("slice");
  items.clear();
  return copy;
}

}  // namespace fieldlens::wasm
