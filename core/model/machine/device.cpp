#include "fieldlens/model/machine/device.hpp"
