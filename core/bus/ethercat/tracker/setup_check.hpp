#pragma once

#include "fieldlens/bus/ethercat/tracker/slave.hpp"

namespace fieldlens::ethercat {

/// What is wrong with the sync managers for process data: length, direction, never enabled.
/// EEPROM defaults count as the PDO mapping only if the slave `refused` the set-up.
std::vector<Finding> check_process_data_setup(const Slave& slave, bool refused);

/// Where the mailboxes differ from what the slave's EEPROM asks for.
std::vector<Finding> check_mailbox_setup(const Slave& slave);

/// Sentences on the process data of one direction, for a refusal that no check explains.
std::string describe_process_data_setup(const Slave& slave, Direction direction,
                                        std::vector<Evidence>& evidence);

}  // namespace fieldlens::ethercat
