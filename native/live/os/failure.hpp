#pragma once

#include <cerrno>
#include <system_error>

#include "fieldlens/wire/result.hpp"

namespace fieldlens::live::os {

/// Why the last system call failed.
inline Error last_failure() {
  return {std::generic_category().message(errno)};
}

inline bool would_block() {
  return errno == EAGAIN || errno == EINTR;
}

}  // namespace fieldlens::live::os
