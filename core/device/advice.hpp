#pragma once

/// What findings of several buses and checks advise alike.
namespace fieldlens::advice {

inline constexpr const char* on_missed_frames =
    "Capture without a filter, with a larger buffer or on a less busy computer; on Ethernet, with "
    "a tap.";

}  // namespace fieldlens::advice
