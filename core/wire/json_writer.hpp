#pragma once

#include <concepts>
#include <optional>
#include <string>
#include <string_view>

namespace fieldlens {

/// Writes JSON straight into a string. A document tree would cost several times the memory and
/// time, and listings run to millions of frames.
class JsonWriter {
 public:
  /// The text is made `printable`.
  void value(std::string_view text);
  void value(const char* text) { value(std::string_view(text)); }
  void value(const std::string& text) { value(std::string_view(text)); }
  void value(bool flag) { raw(flag ? "true" : "false"); }
  /// Null if not finite.
  void value(double number);
  void value(std::integral auto number) { raw(std::to_string(number)); }
  void value(std::nullptr_t) { raw("null"); }
  template <class Value>
  void value(const std::optional<Value>& maybe) {
    maybe ? value(*maybe) : value(nullptr);
  }

  /// A value that is already JSON.
  void raw(std::string_view json);

  /// Each calls `fill`, which writes the content.
  void object(const std::invocable auto& fill) { nest('{', fill, '}'); }
  void array(const std::invocable auto& fill) { nest('[', fill, ']'); }

  JsonWriter& key(std::string_view name);

  void member(std::string_view name, const auto& content) { key(name).value(content); }
  /// Null if the text is empty.
  void text_or_null(std::string_view name, std::string_view text) {
    text.empty() ? member(name, nullptr) : member(name, text);
  }
  /// An array of objects; `fill` writes the members of one.
  void objects(std::string_view name, const auto& items, const auto& fill) {
    key(name).array([&] {
      for (const auto& item : items) {
        object([&] { fill(item); });
      }
    });
  }
  void values(std::string_view name, const auto& items) {
    key(name).array([&] {
      for (const auto& item : items) {
        value(item);
      }
    });
  }

  std::string take() { return std::move(text_); }

 private:
  void nest(char open, const auto& fill, char close) {
    raw({&open, 1});
    needs_comma_ = false;
    fill();
    text_ += close;
    needs_comma_ = true;
  }

  std::string text_;
  bool needs_comma_ = false;
};

}  // namespace fieldlens
