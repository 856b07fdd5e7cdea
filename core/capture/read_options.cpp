#include "fieldlens/capture/read_options.hpp"

namespace fieldlens {

std::span<const ReadSetting> read_settings() {
  return {};
}

}  // namespace fieldlens
