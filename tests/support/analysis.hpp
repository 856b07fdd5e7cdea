#pragma once

#include "fieldlens/session/session.hpp"

namespace fieldlens::test {

/// A capture taken through a whole session, as the program does. Fails the test if it is refused.
class Analysis {
 public:
  explicit Analysis(ByteView capture, const SessionOptions& options = {});

  const Report& report() const { return report_; }
  /// Each fails the test if there is none.
  const DeviceReport& device(std::string_view id) const;
  const RankedFinding& finding(std::string_view code) const;

  std::vector<std::string> device_ids() const;
  /// In their ranked order, of the findings that are at least that grave.
  std::vector<std::string> codes(Severity least = Severity::info) const;
  /// The changes of a drive's state, as "223 fault". Fails the test if the device is no drive.
  std::vector<std::string> states(std::string_view device_id) const;

  struct Access : ParameterAccessed {
    std::string device_id;
  };
  std::vector<Access> parameters() const;

  /// The values that a signal took, in order.
  std::vector<double> signal(std::string_view device_id, std::string_view name) const;

  /// The values of a field in a frame, joined by commas as `frames -e` prints them.
  std::string field(FrameNumber frame, std::string_view name) const;
  std::string summary(FrameNumber frame) const;
  /// The names of the fields in any frame's tree that no bus lists.
  std::vector<std::string> unlisted_fields() const;

  void review(Observer& observer) const;

 private:
  Bytes capture_;
  Session session_;
  Report report_;
};

using Strings = std::vector<std::string>;

/// The frames of a finding's evidence, in its order.
std::vector<FrameNumber> frames_of(const Finding& finding);

}  // namespace fieldlens::test
