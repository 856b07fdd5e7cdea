#pragma once

#include <map>

#include "fieldlens/description/reading.hpp"

namespace fieldlens::description {

/// One `Key = field, field, …;` of a CIP EDS. Its texts have lost their quotes.
struct CipEntry {
  std::vector<std::string> fields;

  /// Empty past the last.
  std::string_view operator[](std::size_t position) const {
    return position < fields.size() ? std::string_view(fields[position]) : std::string_view();
  }
};

/// The entries by "section/key", in lower case.
using CipEntries = std::map<std::string, CipEntry, std::less<>>;

CipEntries read_cip_entries(std::string_view text, Reading& reading);

}  // namespace fieldlens::description
