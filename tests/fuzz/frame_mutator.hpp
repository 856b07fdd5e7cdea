#pragma once

#include "fieldlens/wire/bytes.hpp"

namespace fieldlens::fuzz {

/// A pcapng of at most `most` bytes in which a few frames are changed, repeated, lost or delayed.
Bytes with_mutated_frames(ByteView capture, std::size_t most, unsigned seed);

}  // namespace fieldlens::fuzz
