#pragma once

#include <optional>
#include <string>
#include <utility>
#include <variant>

namespace fieldlens {

/// Why input cannot be used, in words for the user.
struct Error {
  std::string message;
};

/// A value or the reason there is none. Stands in for `std::expected`, which the WASM toolchain
/// lacks.
template <class Value = std::monostate>
class [[nodiscard]] Result {
 public:
  Result() = default;
  Result(Value value) : outcome_(std::move(value)) {}
  Result(Error error) : outcome_(std::move(error)) {}

  explicit operator bool() const { return outcome_.index() == 0; }
  Value& operator*() { return std::get<0>(outcome_); }
  const Value& operator*() const { return std::get<0>(outcome_); }
  Value* operator->() { return &**this; }
  const Value* operator->() const { return &**this; }
  const Error& error() const { return std::get<1>(outcome_); }

 private:
  std::variant<Value, Error> outcome_;
};

}  // namespace fieldlens
