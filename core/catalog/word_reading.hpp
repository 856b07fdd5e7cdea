#pragma once

#include "fieldlens/catalog/decoding.hpp"

namespace fieldlens::catalog {

/// Fills in meaning, bits and advice of a control or status word, from its `raw` value.
void read_word(DecodedValue& word, Role role, const DriveProfile& profile, const DeviceType& type,
               std::optional<std::int64_t> mode);

}  // namespace fieldlens::catalog
