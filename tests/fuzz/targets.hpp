#pragma once

#include <functional>
#include <string>

#include "fieldlens/wire/bytes.hpp"

namespace fieldlens::fuzz {

struct Target {
  std::function<void(ByteView input)> run;
  /// Its inputs are pcapng files, of which the frames are worth mutating and the rest is not.
  bool takes_frames = false;
};

/// `name` is capture, description, filter, scenario, bus-BUS or adapter-BUS. Empty if none of them.
Target find_target(const std::string& name);

}  // namespace fieldlens::fuzz
