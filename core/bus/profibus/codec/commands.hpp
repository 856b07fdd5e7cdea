#pragma once

#include "fieldlens/bus/profibus/codec/telegram.hpp"
#include "fieldlens/device/device_type.hpp"
#include "fieldlens/wire/moment.hpp"

// What a master tells its slaves beside their outputs: Set_Prm, Global_Control and Set_Slave_Add.

namespace fieldlens::profibus {

/// The data of Set_Prm.
struct SlaveParameters {
  /// The master claims the slave. Without this, Set_Prm only sets the response delay.
  bool lock = true;
  bool unlock = false;
  bool sync = false;
  bool freeze = false;
  /// Zero if it is switched off.
  Duration watchdog{};
  std::uint16_t ident_number = 0;
  std::uint8_t groups = 0;
  bool dpv1 = false;
  Bytes user_data;
};

/// `type` names the values in the user data.
SlaveParameters read_slave_parameters(Reader& in, const DeviceType& type);

struct GlobalControl {
  /// The master has stopped, and slaves are to put their outputs in the safe state.
  bool clear = false;
  /// 0 for all.
  std::uint8_t groups = 0;
};

GlobalControl read_global_control(Reader& in);

struct AddressChange {
  Address new_address = 0;
  std::uint16_t ident_number = 0;
};

AddressChange read_address_change(Reader& in);

FieldList command_fields();

}  // namespace fieldlens::profibus
