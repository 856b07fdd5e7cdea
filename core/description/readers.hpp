#pragma once

#include "fieldlens/description/reading.hpp"
#include "fieldlens/description/xml.hpp"

// One reader for each format. docs/descriptions.md says what each takes from its file.

namespace fieldlens::description {

Result<DescribedDevices> read_gsd(std::string_view text);
/// CANopen's EDS and DCF.
Result<DescribedDevices> read_eds(std::string_view text);
/// The EDS of EtherNet/IP and DeviceNet.
Result<DescribedDevices> read_cip_eds(std::string_view text);

bool is_register_map(std::string_view text);
Result<DescribedDevices> read_register_map(std::string_view text);

Result<DescribedDevices> read_gsdml(Element root);
Result<DescribedDevices> read_esi(Element root);
Result<DescribedDevices> read_eni(Element root);
/// The XDD and XDC of POWERLINK and CANopen.
Result<DescribedDevices> read_xdd(Element root);

}  // namespace fieldlens::description
