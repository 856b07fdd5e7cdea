#pragma once

#include "fieldlens/session/report.hpp"
#include "fieldlens/session/traces.hpp"

namespace fieldlens::html {

/// An SVG of a device over the whole capture: its states as bands, its findings as numbered marks,
/// and its speeds or first few signals. Empty if there is nothing to show.
std::string timeline(const Report& report, std::size_t device, const Traces& traces);

}  // namespace fieldlens::html
