#include "fieldlens/bus/ethercat/codec/register_map.hpp"

#include "fieldlens/bus/ethercat/codec/al_status.hpp"

namespace fieldlens::ethercat {
namespace {

constexpr std::array feature_bits{
    flag_field("ecat.reg.features.dcsupport", "Distributed clock", 0x0004),
    flag_field("ecat.reg.features.dc64support", "64-bit clock", 0x0008),
};

constexpr std::array link_bits{
    flag_field("ecat.reg.dlstatus1.operation", "EEPROM loaded", 0x01),
    flag_field("ecat.reg.dlstatus1.physlink.port0", "Link on port 0", 0x10),
    flag_field("ecat.reg.dlstatus1.physlink.port1", "Link on port 1", 0x20),
    flag_field("ecat.reg.dlstatus1.physlink.port2", "Link on port 2", 0x40),
    flag_field("ecat.reg.dlstatus1.physlink.port3", "Link on port 3", 0x80),
};

constexpr auto port_states = std::to_array<NamedValue>({
    {0, "Open, no communication"},
    {1, "Closed, no communication"},
    {2, "Open, communicating"},
    {3, "Closed, communicating"},
});

constexpr std::array port_bits{
    bits_field("ecat.reg.dlstatus2.port0", "Port 0", 0x03, port_states),
    bits_field("ecat.reg.dlstatus2.port1", "Port 1", 0x0C, port_states),
    bits_field("ecat.reg.dlstatus2.port2", "Port 2", 0x30, port_states),
    bits_field("ecat.reg.dlstatus2.port3", "Port 3", 0xC0, port_states),
};

constexpr std::array al_control_bits{
    bits_field("ecat.reg.alctrl.ctrl", "Requested state", AlWord::state_mask, al_state_names),
    flag_field("ecat.reg.alctrl.errack", "Acknowledge the error", AlWord::error_mask),
    flag_field("ecat.reg.alctrl.id", "Request the device ID", 0x20),
};

constexpr std::array al_status_bits{
    bits_field("ecat.reg.alstatus.status", "State", AlWord::state_mask, al_state_names),
    flag_field("ecat.reg.alstatus.err", "Error", AlWord::error_mask),
    flag_field("ecat.reg.alstatus.id", "Device ID loaded", 0x20),
};

constexpr std::array watchdog_bits{
    flag_field("ecat.reg.wd.status.pdwatchdog", "Not expired", 0x01),
};

constexpr std::array eeprom_bits{
    flag_field("ecat.reg.ctrlstat.8bacc", "Reads eight bytes", eeprom_control::reads_eight_bytes),
    flag_field("ecat.reg.ctrlstat.rdacc", "Read", eeprom_control::read_command),
    flag_field("ecat.reg.ctrlstat.wracc", "Write", 0x0200),
    flag_field("ecat.reg.ctrlstat.reloadacc", "Reload", 0x0400),
    flag_field("ecat.reg.ctrlstat.crcerr", "Checksum error", 0x0800),
    flag_field("ecat.reg.ctrlstat.cmderr", "Command error", eeprom_control::command_error),
    flag_field("ecat.reg.ctrlstat.busy", "Busy", eeprom_control::busy),
};

constexpr std::array activation_bits{
    flag_field("ecat.reg.dc.activation.enablecyclic", "Cyclic operation", sync_activation::cyclic),
    flag_field("ecat.reg.dc.activation.gen_sync0", "SYNC0", sync_activation::sync0),
    flag_field("ecat.reg.dc.activation.gen_sync1", "SYNC1", sync_activation::sync1),
    flag_field("ecat.reg.dc.activation.autoactivation", "Automatic", sync_activation::automatic),
};

}  // namespace

std::span<const RegisterDescription> register_map() {
  constexpr Format hex = Format::hex;
  static const auto map = std::to_array<RegisterDescription>({
      {{0x0000, 1}, {"ecat.reg.type", "Controller type", hex}},
      {{0x0001, 1}, {"ecat.reg.revision", "Controller revision", hex}},
      {{0x0002, 2}, {"ecat.reg.build", "Controller build", hex}},
      {{0x0004, 1}, {"ecat.reg.fmmucnt", "Number of FMMUs"}},
      {{0x0005, 1}, {"ecat.reg.smcnt", "Number of sync managers"}},
      {{0x0006, 1}, {"ecat.reg.dpram", "RAM size in KB"}},
      {{0x0007, 1}, {"ecat.reg.ports", "Port types", hex}},
      {{0x0008, 2}, {"ecat.reg.features", "Features", hex}, feature_bits},
      {reg::station_address, {"ecat.reg.physaddr", "Station address", hex}},
      {reg::station_alias, {"ecat.reg.physaddr2", "Station alias", hex}},
      {{0x0040, 1}, {"ecat.reg.resetecat", "Reset", hex}},
      {{0x0100, 1}, {"ecat.reg.dlctrl1", "Forwarding control", hex}},
      {{0x0101, 1}, {"ecat.reg.dlcrtl2", "Loop control", hex}},
      {{0x0102, 1}, {"ecat.reg.dlctrl3", "FIFO control", hex}},
      {{0x0103, 1}, {"ecat.reg.dlctrl4", "Alias control", hex}},
      {{0x0110, 1}, {"ecat.reg.dlstatus1", "Link status", hex}, link_bits},
      {{0x0111, 1}, {"ecat.reg.dlstatus2", "Port status", hex}, port_bits},
      {reg::al_control.times(2), {"ecat.reg.alctrl", "AL control", hex}, al_control_bits},
      {reg::al_status.times(2), {"ecat.reg.alstatus", "AL status", hex}, al_status_bits},
      {reg::al_status_code,
       {"ecat.reg.alstatuscode", "AL status code", hex, al_status_code_names()}},
      {{0x0140, 1}, {"ecat.reg.pdictrl1", "PDI type", hex}},
      {{0x0141, 1}, {"ecat.reg.pdictrl2", "Controller configuration", hex}},
      {{0x0200, 2}, {"ecat.reg.irqmask.ecat_mask", "Event mask", hex}},
      {{0x0210, 2}, {"ecat.reg.irq.ecat", "Event request", hex}},
      {{0x0220, 2}, {"ecat.reg.irq.pdi1", "AL event request", hex}},
      {reg::error_counters[0], {"ecat.reg.crc0", "Error counters of port 0", hex}},
      {reg::error_counters[1], {"ecat.reg.crc1", "Error counters of port 1", hex}},
      {reg::error_counters[2], {"ecat.reg.crc2", "Error counters of port 2", hex}},
      {reg::error_counters[3], {"ecat.reg.crc3", "Error counters of port 3", hex}},
      {{0x0308, 1}, {"ecat.reg.crc.fwd0", "Forwarded errors of port 0"}},
      {{0x0309, 1}, {"ecat.reg.crc.fwd1", "Forwarded errors of port 1"}},
      {{0x030A, 1}, {"ecat.reg.crc.fwd2", "Forwarded errors of port 2"}},
      {{0x030B, 1}, {"ecat.reg.crc.fwd3", "Forwarded errors of port 3"}},
      {{0x030C, 1}, {"ecat.reg.processuniterr", "Processing unit errors"}},
      {{0x030D, 1}, {"ecat.reg.pdierr", "PDI errors"}},
      {{0x0310, 1}, {"ecat.reg.linklost0", "Lost links of port 0"}},
      {{0x0311, 1}, {"ecat.reg.linklost1", "Lost links of port 1"}},
      {{0x0312, 1}, {"ecat.reg.linklost2", "Lost links of port 2"}},
      {{0x0313, 1}, {"ecat.reg.linklost3", "Lost links of port 3"}},
      {reg::watchdog_divider, {"ecat.reg.wd.divisor", "Watchdog divider"}},
      {{0x0410, 2}, {"ecat.reg.wd.timepdi", "PDI watchdog time"}},
      {reg::process_data_watchdog, {"ecat.reg.wd.timesm", "Process data watchdog time"}},
      {{0x0440, 1}, {"ecat.reg.wd.status", "Watchdog status", hex}, watchdog_bits},
      {{0x0442, 1}, {"ecat.reg.wd.cntsm", "Process data watchdog expiries"}},
      {{0x0443, 1}, {"ecat.reg.wd.cntpdi", "PDI watchdog expiries"}},
      {{0x0500, 2}, {"ecat.reg.eeprom.assign", "EEPROM access", hex}},
      {reg::eeprom_control, {"ecat.reg.ctrlstat", "EEPROM control", hex}, eeprom_bits},
      {reg::eeprom_address[0], {"ecat.reg.addrl", "EEPROM address", hex}},
      {reg::eeprom_address[1], {"ecat.reg.addrh", "EEPROM address, high word", hex}},
      {{0x0508, 2}, {"ecat.reg.data0", "EEPROM data", hex}},
      {{0x050A, 2}, {"ecat.reg.data1", "EEPROM data, word 1", hex}},
      {{0x050C, 2}, {"ecat.reg.data2", "EEPROM data, word 2", hex}},
      {{0x050E, 2}, {"ecat.reg.data3", "EEPROM data, word 3", hex}},
      {{0x0510, 2}, {"ecat.reg.mio.ctrlstat", "MII control", hex}},
      {{0x0512, 2}, {"ecat.reg.mio.addr", "PHY address", hex}},
      {{0x0514, 2}, {"ecat.reg.mio.data", "PHY data", hex}},
      {{0x0900, 4}, {"ecat.reg.dc.recv0", "Receive time of port 0"}},
      {{0x0904, 4}, {"ecat.reg.dc.recv1", "Receive time of port 1"}},
      {{0x0908, 4}, {"ecat.reg.dc.recv2", "Receive time of port 2"}},
      {{0x090C, 4}, {"ecat.reg.dc.recv3", "Receive time of port 3"}},
      {reg::system_time, {"ecat.reg.dc.systime", "System time"}},
      {{0x0918, 8}, {"ecat.reg.dc.recvtime64", "Local receive time"}},
      {reg::system_time_offset, {"ecat.reg.dc.systimeoffs", "System time offset"}},
      {{0x0928, 4}, {"ecat.reg.dc.systimedelay", "System time delay"}},
      {{0x092C, 4}, {"ecat.reg.dc.ctrlerr", "System time difference", hex}},
      {{0x0930, 2}, {"ecat.reg.dc.speedstart", "Speed counter start", hex}},
      {{0x0932, 2}, {"ecat.reg.dc.speeddiff", "Speed counter difference", hex}},
      {{0x0934, 1}, {"ecat.reg.dc.fltdepth.systimediff", "Time difference filter depth"}},
      {{0x0935, 1}, {"ecat.reg.dc.fltdepth.speedcnt", "Speed counter filter depth"}},
      {{0x0980, 1}, {"ecat.reg.dc.cycunitctrl", "Cyclic unit control", hex}},
      {reg::sync_activation, {"ecat.reg.dc.activation", "SYNC activation", hex}, activation_bits},
      {{0x0982, 2}, {"ecat.reg.dc.cycimpuls", "SYNC pulse length"}},
      {{0x0984, 1}, {"ecat.reg.dc.activationstat", "SYNC activation status", hex}},
      {{0x098E, 1}, {"ecat.reg.dc.sync0.status", "SYNC0 status", hex}},
      {{0x098F, 1}, {"ecat.reg.dc.sync1.status", "SYNC1 status", hex}},
      {reg::sync_start_time, {"ecat.reg.dc.starttime0", "SYNC0 start time"}},
      {{0x0998, 8}, {"ecat.reg.dc.starttime1", "Next SYNC1 pulse"}},
      {reg::sync0_cycle, {"ecat.reg.dc.cyctime0", "SYNC0 cycle time"}},
      {{0x09A4, 4}, {"ecat.reg.dc.cyctime1", "SYNC1 cycle time"}},
      {{0x09A8, 1}, {"ecat.reg.dc.latch0.ctrl", "Latch 0 control", hex}},
      {{0x09A9, 1}, {"ecat.reg.dc.latch1.ctrl", "Latch 1 control", hex}},
  });
  return map;
}

}  // namespace fieldlens::ethercat
