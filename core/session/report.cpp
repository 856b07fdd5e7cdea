#include "fieldlens/session/report.hpp"

namespace fieldlens {

const DeviceReport* Report::device(std::string_view id) const {
  const auto found = std::find_if(devices.begin(), devices.end(),
                                  [&](const DeviceReport& device) { return device.id == id; });
  return found != devices.end() ? &*found : nullptr;
}

const RankedFinding* Report::finding(std::string_view code) const {
  const auto found = std::find_if(findings.begin(), findings.end(),
                                  [&](const Finding& finding) { return finding.code == code; });
  return found != findings.end() ? &*found : nullptr;
}

bool Report::has(Severity severity) const {
  return std::any_of(findings.begin(), findings.end(),
                     [&](const Finding& finding) { return finding.severity <= severity; });
}

}  // namespace fieldlens
