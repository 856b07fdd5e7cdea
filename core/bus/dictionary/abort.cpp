#include "fieldlens/bus/dictionary/abort.hpp"

#include <fmt/core.h>

namespace fieldlens::dictionary {

Code abort_code(std::uint32_t value) {
  return {.value = value,
          .spelling = fmt::format("0x{:08X}", value),
          .text = std::string(name_of(abort_names, value, "non-standard abort code"))};
}

std::string_view abort_advice(std::uint32_t value) {
  for (const AbortReason& reason : abort_reasons) {
    if (reason.code == value) {
      return reason.advice;
    }
  }
  return {};
}

}  // namespace fieldlens::dictionary
