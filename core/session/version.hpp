#pragma once

#include <string_view>

namespace fieldlens {

/// "0.1.0".
std::string_view version();

}  // namespace fieldlens
