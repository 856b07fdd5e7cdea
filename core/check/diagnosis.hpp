#pragma once

#include <span>

#include "fieldlens/check/subject.hpp"
#include "fieldlens/record/capture_record.hpp"

namespace fieldlens {

struct RankedFinding : Finding {
  /// The index of its subject. The title then begins with the subject's label.
  std::optional<std::size_t> subject;
  /// The index of the finding that this one most likely follows from, which comes earlier.
  std::optional<std::size_t> cause;

  /// The frame to open first; null if the finding has none.
  const Evidence* key_evidence() const;
};

/// Runs every check. The findings come most important first, each cause before its consequences.
std::vector<RankedFinding> diagnose(std::span<const Subject> subjects,
                                    std::span<const NetworkRecord* const> networks,
                                    const CaptureRecord& capture);

/// A few sentences on what a drive did during the capture.
std::string account_of(const Drive& drive, const CaptureRecord& capture);

}  // namespace fieldlens
