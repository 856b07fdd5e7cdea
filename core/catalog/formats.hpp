#pragma once

#include "fieldlens/catalog/description.hpp"
#include "fieldlens/wire/result.hpp"

namespace fieldlens::catalog {

/// Reads a description file of any format, which is found by its content. An error starts with the
/// file's name.
Result<DescribedDevices> read_description(std::string_view file_name, ByteView content);

}  // namespace fieldlens::catalog
