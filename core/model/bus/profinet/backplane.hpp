#pragma once

#include "fieldlens/bus/profinet/codec/diagnosis.hpp"
#include "fieldlens/model/bus/pi/drive_server.hpp"
#include "fieldlens/model/bus/pi/labels.hpp"
#include "fieldlens/model/bus/profinet/modules.hpp"

namespace fieldlens::model::profinet {

/// What lies behind a device's connections: its submodules, their diagnoses and standard records.
class Backplane {
 public:
  Backplane(Device& device, std::string_view fault);

  pi::DriveServer& drive() { return drive_; }
  const Assembly& assembly() const { return assembly_; }
  void plug(const std::vector<pn::ExpectedSubmodule>& expected);

  /// Those that are active, at most one for each submodule.
  std::vector<pn::Diagnosis> diagnoses(Duration now) const;

  pi::RecordResult read(const pn::Subslot& address, std::uint16_t index, Duration now) const;
  pi::RecordError write(const pn::Subslot& address, std::uint16_t index, ByteView data);

 private:
  pi::DriveServer drive_;
  pi::Labels labels_;
  Assembly assembly_;
  bool is_planted_to_alarm_;
};

}  // namespace fieldlens::model::profinet
