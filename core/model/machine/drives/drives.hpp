#pragma once

#include "fieldlens/model/machine/drive.hpp"

namespace fieldlens::model {

std::unique_ptr<Drive> make_profidrive(const DriveProfile& profile, DriveTraits traits);
std::unique_ptr<Drive> make_positioning_drive(const DriveProfile& profile, DriveTraits traits);
std::unique_ptr<Drive> make_abb_drive(const DriveProfile& profile, DriveTraits traits);
std::unique_ptr<Drive> make_nord_drive(const DriveProfile& profile, DriveTraits traits);
std::unique_ptr<Drive> make_cia402_drive(const DriveProfile& profile, DriveTraits traits);
std::unique_ptr<Drive> make_emotron_drive(const DriveProfile& profile, DriveTraits traits);
std::unique_ptr<Drive> make_soft_starter(const DriveProfile& profile, DriveTraits traits);
std::unique_ptr<Drive> make_cip_drive(const DriveProfile& profile, DriveTraits traits);

}  // namespace fieldlens::model
