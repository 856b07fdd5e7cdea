#include "fieldlens/bus/cip/ac_drive.hpp"

#include <catch2/catch.hpp>

#include "fieldlens/profile/drive_profile.hpp"
#include "support/files.hpp"

using namespace fieldlens;

TEST_CASE("Assembly 71's status word names the drive's state") {
  const DriveProfile& profile = *find_profile(cip::extended_drive_profile);
  CHECK(profile.state_of(0x0200)->meaning == DriveState::not_ready);
  CHECK(profile.state_of(0x0370)->meaning == DriveState::ready_to_switch_on);
  CHECK(profile.state_of(0x04F4)->meaning == DriveState::operation_enabled);
  CHECK(profile.state_of(0x0605)->meaning == DriveState::fault_reaction);
  CHECK(profile.state_of(0x0761)->meaning == DriveState::fault);
  CHECK(profile.state_of(0x0078)->meaning == DriveState::operation_enabled);
  CHECK(profile.state_of(0x0374) == nullptr);
  CHECK(profile.state_of(0x1234) == nullptr);
}

TEST_CASE("A drive's inputs tell assembly 70 from 71") {
  CHECK(cip::guess_input_assembly(test::from_hex("0400 dc05")) == 70U);
  CHECK(cip::guess_input_assembly(test::from_hex("f404 dc05")) == 71U);
  CHECK_FALSE(cip::guess_input_assembly(test::from_hex("3712 dc05")));
  CHECK_FALSE(cip::guess_input_assembly(test::from_hex("f404 dc05 0000")));
}
