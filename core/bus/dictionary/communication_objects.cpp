// The communication objects of CiA 301, ETG.1000.6 and EPSG DS 301. A row in a PDO area, or among
// the sync managers, stands for the whole area.

#include <array>

#include "fieldlens/bus/dictionary/object_table.hpp"

namespace fieldlens::dictionary {
namespace {

using namespace types;

constexpr auto common_rows = std::to_array<ObjectRow>({
    {0x1000, 0, "Device type", u32},
    {0x1001, 0, "Error register", u8},
    {0x1002, 0, "Manufacturer status register", u32},
    {0x1003, 0, "Number of errors", u8},
    {0x1006, 0, "Communication cycle period", u32, "µs"},
    {0x1008, 0, "Device name", visible_string},
    {0x1009, 0, "Hardware version", visible_string},
    {0x100A, 0, "Software version", visible_string},
    {0x1010, 1, "Store all parameters", u32},
    {0x1010, 2, "Store communication parameters", u32},
    {0x1010, 3, "Store application parameters", u32},
    {0x1010, each, "Store parameter group", u32},
    {0x1011, 1, "Restore all defaults", u32},
    {0x1011, 2, "Restore communication defaults", u32},
    {0x1011, 3, "Restore application defaults", u32},
    {0x1011, each, "Restore defaults of group", u32},
    {0x1016, each, "Consumer heartbeat time", u32},
    {0x1018, 0, "Identity", u8},
    {0x1018, 1, "Vendor ID", u32},
    {0x1018, 2, "Product code", u32},
    {0x1018, 3, "Revision number", u32},
    {0x1018, 4, "Serial number", u32},
    {0x1020, 1, "Configuration date", u32},
    {0x1020, 2, "Configuration time", u32},
    {0x1021, 0, "Stored device description", domain},
    {0x1600, 0, "number of mapped objects", u8},
    {0x1A00, 0, "number of mapped objects", u8},
    {0x1F50, each, "Program data", domain},
    {0x1F51, each, "Program control", u8},
});

constexpr auto canopen_rows = std::to_array<ObjectRow>({
    {0x1003, each, "Error history entry", u32},
    {0x1005, 0, "SYNC COB-ID", u32},
    {0x1007, 0, "Synchronous window length", u32, "µs"},
    {0x100C, 0, "Guard time", u16, "ms"},
    {0x100D, 0, "Life time factor", u8},
    {0x1012, 0, "TIME COB-ID", u32},
    {0x1013, 0, "High resolution time stamp", u32, "µs"},
    {0x1014, 0, "EMCY COB-ID", u32},
    {0x1015, 0, "EMCY inhibit time", u16, "ms", 0.1},
    {0x1017, 0, "Producer heartbeat time", u16, "ms"},
    {0x1019, 0, "SYNC counter overflow value", u8},
    {0x1028, each, "Emergency consumer", u32},
    {0x1029, 1, "Behaviour on communication error", u8},
    {0x1029, each, "Error behaviour", u8},
    {0x1200, 1, "SDO request COB-ID", u32},
    {0x1200, 2, "SDO response COB-ID", u32},
    {0x1400, 0, "highest subindex", u8},
    {0x1400, 1, "COB-ID", u32},
    {0x1400, 2, "transmission type", u8},
    {0x1400, 3, "inhibit time", u16, "ms", 0.1},
    {0x1400, 5, "event timer", u16, "ms"},
    {0x1600, each, "mapped object", u32},
    {0x1800, 0, "highest subindex", u8},
    {0x1800, 1, "COB-ID", u32},
    {0x1800, 2, "transmission type", u8},
    {0x1800, 3, "inhibit time", u16, "ms", 0.1},
    {0x1800, 5, "event timer", u16, "ms"},
    {0x1800, 6, "SYNC start value", u8},
    {0x1A00, each, "mapped object", u32},
    {0x1F80, 0, "NMT start-up", u32},
});

constexpr auto coe_rows = std::to_array<ObjectRow>({
    {0x1003, each, "Error history entry", u32},
    {0x10F1, 1, "Local error reaction", u32},
    {0x10F1, 2, "Sync error counter limit", u16},
    {0x10F8, 0, "Time stamp", u64, "ns"},
    {0x1600, each, "mapped object", u32},
    {0x1A00, each, "mapped object", u32},
    {0x1C00, 0, "Number of sync managers", u8},
    {0x1C00, each, "Sync manager type", u8},
    {0x1C10, 0, "number of assigned PDOs", u8},
    {0x1C10, each, "assigned PDO", u16},
    {0x1C30, 1, "synchronisation type", u16},
    {0x1C30, 2, "cycle time", u32, "ns"},
    {0x1C30, 3, "shift time", u32, "ns"},
    {0x1C30, 4, "supported synchronisation types", u16},
    {0x1C30, 5, "minimum cycle time", u32, "ns"},
    {0x1C30, 6, "calculation and copy time", u32, "ns"},
    {0x1C30, 10, "SYNC0 cycle time", u32, "ns"},
    {0x1C30, 11, "missed events", u16},
    {0x1C30, 12, "cycles too short", u16},
});

constexpr auto powerlink_rows = std::to_array<ObjectRow>({
    {0x1003, each, "Error history entry", domain},
    {0x1020, 3, "Configuration ID", u32},
    {0x1300, 0, "SDO sequence layer timeout", u32, "ms"},
    {0x1400, 0, "highest subindex", u8},
    {0x1400, 1, "node ID", u8},
    {0x1400, 2, "mapping version", u8},
    {0x1600, each, "mapped object", u64},
    {0x1800, 0, "highest subindex", u8},
    {0x1800, 1, "node ID", u8},
    {0x1800, 2, "mapping version", u8},
    {0x1A00, each, "mapped object", u64},
    {0x1C0A, 3, "Collision threshold", u32},
    {0x1C0B, 1, "Loss of SoC count", u32},
    {0x1C0B, 3, "Loss of SoC threshold", u32},
    {0x1C0C, 1, "Loss of SoA count", u32},
    {0x1C0C, 3, "Loss of SoA threshold", u32},
    {0x1C0D, 1, "Loss of PReq count", u32},
    {0x1C0D, 3, "Loss of PReq threshold", u32},
    {0x1C0E, 3, "SoC jitter threshold", u32},
    {0x1C0F, 1, "CRC error count", u32},
    {0x1C0F, 3, "CRC error threshold", u32},
    {0x1C13, 0, "SoC jitter range", u32, "ns"},
    {0x1C14, 0, "Loss of SoC tolerance", u32, "ns"},
    {0x1F52, 1, "Application software date", u32},
    {0x1F52, 2, "Application software time", u32},
    {0x1F81, each, "Node assignment", u32},
    {0x1F82, 0, "Feature flags", u32},
    {0x1F83, 0, "POWERLINK version", u8},
    {0x1F8C, 0, "NMT state", u8},
    {0x1F8D, each, "PRes payload limit of node", u16},
    {0x1F93, 1, "Node ID", u8},
    {0x1F98, 1, "Largest isochronous payload sent", u16},
    {0x1F98, 2, "Largest isochronous payload received", u16},
    {0x1F98, 3, "PRes latency", u32, "ns"},
    {0x1F98, 4, "PReq payload limit", u16},
    {0x1F98, 5, "PRes payload limit", u16},
    {0x1F98, 6, "ASnd latency", u32, "ns"},
    {0x1F98, 7, "Multiplexed cycle count", u8},
    {0x1F98, 8, "Asynchronous MTU", u16},
    {0x1F98, 9, "Prescaler", u16},
    {0x1F99, 0, "Basic Ethernet timeout", u32, "µs"},
    {0x1F9A, 0, "Host name", visible_string},
    {0x1F9B, each, "Multiplexed cycle of node", u8},
    {0x1F9E, 0, "Reset command", u8},
});

}  // namespace

ObjectTable common_objects() {
  return common_rows;
}

ObjectTable dialect_objects(Dialect dialect) {
  constexpr std::array<ObjectTable, 3> tables{canopen_rows, coe_rows, powerlink_rows};
  return tables[static_cast<std::size_t>(dialect)];
}

}  // namespace fieldlens::dictionary
