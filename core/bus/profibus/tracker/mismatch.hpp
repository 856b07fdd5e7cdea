#pragma once

#include "fieldlens/bus/profibus/codec/configuration.hpp"
#include "fieldlens/bus/profibus/codec/diagnosis.hpp"
#include "fieldlens/device/finding.hpp"

// The words of link.config_mismatch.

namespace fieldlens::profibus {

struct SeenConfiguration {
  Configuration configuration;
  Moment at;
};

/// A Cfg_Fault, with the Chk_Cfg that led to it where that was captured.
struct RejectedConfiguration {
  std::shared_ptr<const SeenConfiguration> sent;
  Moment rejected_at;
  /// What the slave's diagnosis says about its slots.
  std::vector<DiagnosisEntry> entries;
  std::uint64_t count = 1;
};

/// `own` is one that the slave reported or accepted; null if there is none.
Finding configuration_mismatch(const RejectedConfiguration& rejected, const SeenConfiguration* own,
                               const DeviceType& type);

/// Cyclic data whose size is not the configured one.
Finding length_mismatch(const SeenConfiguration& configured, Direction direction, std::size_t size,
                        Moment at);

}  // namespace fieldlens::profibus
