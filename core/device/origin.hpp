#pragma once

#include <array>
#include <cstdint>
#include <string_view>

namespace fieldlens {

/// How a fact is known.
enum class Origin : std::uint8_t { wire, description, user, inferred };

constexpr std::string_view to_string(Origin origin) {
  constexpr std::array<std::string_view, 4> names{"wire", "description", "user", "inferred"};
  return names[static_cast<std::size_t>(origin)];
}

}  // namespace fieldlens
