#pragma once

#include <string>

#include "fieldlens/filter/filter.hpp"

namespace fieldlens::filter {

/// The fields that a name stands for: none, one, or several, as "ip.addr" does.
std::vector<const Field*> find_fields(std::string_view name, FieldList fields);

/// Every name that `find_fields` knows, sorted, each once.
std::vector<FieldCompletion> known_names(FieldList fields);

/// Up to three of `names` that `word` may be a slip for, likeliest first.
std::vector<std::string_view> near_names(std::string_view word,
                                         const std::vector<std::string_view>& names);

std::string lower_case(std::string_view text);

}  // namespace fieldlens::filter
