#pragma once

#include "fieldlens/model/machine/drive.hpp"

namespace fieldlens::model {

/// The one of its manual's patterns that the LED shows.
std::string look_of(const catalog::Led& led, LinkState link, bool has_lost_master,
                    const Drive& drive);

}  // namespace fieldlens::model
