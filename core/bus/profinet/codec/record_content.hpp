#pragma once

#include "fieldlens/bus/maintenance/maintenance.hpp"
#include "fieldlens/bus/profinet/codec/diagnosis.hpp"
#include "fieldlens/bus/profinet/codec/module_diff.hpp"

namespace fieldlens::profinet {

/// What the blocks of a standard record say.
struct RecordContent {
  /// For people: "port 1: link up, neighbour port-003 of switch-1". Empty if no block was decoded.
  std::string text;
  std::optional<maintenance::Record> maintenance;
  std::vector<Diagnosis> diagnoses;
  ModuleDiff differences;
  std::string station_name;
};

/// `api` is that of the record's header.
RecordContent read_record_content(Reader& in, std::uint32_t api);

FieldList record_content_fields();

}  // namespace fieldlens::profinet
