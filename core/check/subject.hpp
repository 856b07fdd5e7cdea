#pragma once

#include "fieldlens/check/drive.hpp"

namespace fieldlens {

/// A device as the user sees it listed. Each further drive behind one interface is a subject too.
struct Subject {
  /// "canopen/1"; "ethercat/0x1001#2" for a second drive.
  std::string id;
  /// What titles begin with: "Node 1".
  std::string label;
  const DeviceRecord* record = nullptr;
  const NetworkRecord* network = nullptr;
  /// Null if it is none.
  const Drive* drive = nullptr;
  /// For a further drive: the index of the subject that stands for its interface.
  std::optional<std::size_t> interface;
};

}  // namespace fieldlens
