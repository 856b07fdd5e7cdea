#include "fieldlens/device/events.hpp"

#include <fmt/core.h>

#include "fieldlens/wire/text.hpp"

namespace fieldlens {

std::string to_string(const ParameterValue& value) {
  constexpr std::size_t bytes_shown = 16;
  struct Formatter {
    std::string operator()(std::monostate /*none*/) const { return {}; }
    std::string operator()(std::uint64_t number) const {
      return number > 9 ? fmt::format("{0} (0x{0:X})", number) : fmt::format("{}", number);
    }
    std::string operator()(std::int64_t number) const { return fmt::format("{}", number); }
    std::string operator()(double number) const { return fmt::format("{:g}", number); }
    std::string operator()(const std::string& text) const { return '"' + text + '"'; }
    std::string operator()(const Bytes& bytes) const {
      const std::string start = hex(slice(bytes, 0, bytes_shown), " ");
      return bytes.size() > bytes_shown ? fmt::format("{} … ({} bytes)", start, bytes.size())
                                        : start;
    }
  };
  return std::visit(Formatter{}, value);
}

std::optional<double> as_number(const ParameterValue& value) {
  return std::visit(
      []<class Value>(const Value& held) -> std::optional<double> {
        if constexpr (std::is_arithmetic_v<Value>) {
          return static_cast<double>(held);
        } else {
          return std::nullopt;
        }
      },
      value);
}

}  // namespace fieldlens
