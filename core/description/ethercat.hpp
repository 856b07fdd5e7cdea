#pragma once

#include "fieldlens/description/objects.hpp"
#include "fieldlens/description/xml.hpp"

// The parts that EtherCAT's slave information (ESI) and network information (ENI) share.

namespace fieldlens::description {

/// The text of the child of that name: the English one, if there are several.
std::string english_text(const Element& parent, std::string_view name);

/// Reads the objects in a <Dictionary>.
void read_coe_dictionary(const Element& listing, Objects& objects, Reading& reading);

/// Reads the <RxPdo> and <TxPdo> children, and presets the mapping and assignment objects by them.
void read_pdos(const Element& parent, Objects& objects);

}  // namespace fieldlens::description
