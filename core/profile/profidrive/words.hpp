#pragma once

#include "fieldlens/profile/drive_profile.hpp"

// STW1 and ZSW1 of PROFIdrive (IEC 61800-7-203), which its speed and positioning profiles share.

namespace fieldlens::profidrive {

/// The values of PNU 930.
enum Mode : std::int8_t { speed_control = 1, positioning = 2 };

/// 100 % in a 16-bit normalised value (N2).
constexpr double full_scale = 0x4000;

/// A ramp stop (S51) has no word of its own: it reads as "Switched on".
inline constexpr auto states = std::to_array<StatePattern>({
    {0x08, 0x08, DriveState::fault, "Fault"},
    {0x46, 0x40, DriveState::switch_on_inhibited, "Switching on inhibited"},
    {0x31, 0x11, DriveState::quick_stop, "Quick stop (OFF3) active"},
    {0x47, 0x00, DriveState::not_ready, "Not ready for switching on"},
    {0x47, 0x01, DriveState::ready_to_switch_on, "Ready for switching on"},
    {0x47, 0x03, DriveState::switched_on, "Switched on"},
    {0x47, 0x07, DriveState::operation_enabled, "Operation"},
    // ABB's adapters clear bit 1 first, and bit 2 once the motor stands.
    {0x77, 0x35, DriveState::switched_on, "Ramp stop (OFF1) active"},
});

inline constexpr auto commands = std::to_array<CommandPattern>({
    {0x02, 0x00, Command::disable_voltage, "Coast stop (OFF2)"},
    {0x06, 0x02, Command::quick_stop, "Quick stop (OFF3)"},
    {0x07, 0x06, Command::shutdown, "OFF1"},
    {0x0F, 0x07, Command::switch_on, "ON"},
    {0x0F, 0x0F, Command::enable_operation, "Enable operation"},
});

/// Speed control's names hold until a mode says otherwise.
inline constexpr auto control_bits = std::to_array<WordBit>({
    {0, "ON"},
    {1, "No coast stop (OFF2)"},
    {2, "No quick stop (OFF3)"},
    {3, "Enable operation"},
    {4, "Enable ramp generator"},
    {5, "Unfreeze ramp generator"},
    {6, "Enable setpoint"},
    {7, "Fault acknowledge"},
    {8, "Jog 1"},
    {9, "Jog 2"},
    {10, "Control by PLC"},
    {4, "Do not reject traversing task", positioning},
    {5, "No intermediate stop", positioning},
    {6, "Activate traversing task", positioning},
    {11, "Start homing", positioning},
});

inline constexpr auto status_bits = std::to_array<WordBit>({
    {0, "Ready to switch on"},
    {1, "Ready to operate"},
    {2, "Operation enabled"},
    {3, "Fault"},
    {4, "No coast stop (OFF2)"},
    {5, "No quick stop (OFF3)"},
    {6, "Switching on inhibited"},
    {7, "Warning"},
    {8, "Speed error within tolerance"},
    {9, "Control requested"},
    {10, "Speed comparison value reached"},
    {8, "Following error within tolerance", positioning},
    {10, "Target position reached", positioning},
    {11, "Home position set", positioning},
    {12, "Traversing task acknowledged", positioning},
    {13, "Drive stopped", positioning},
});

}  // namespace fieldlens::profidrive
