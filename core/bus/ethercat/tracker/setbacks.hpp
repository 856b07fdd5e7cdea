#pragma once

#include "fieldlens/bus/ethercat/tracker/slave.hpp"

namespace fieldlens::ethercat {

/// Puts a setback in words, with whatever in the slave's set-up explains it.
void report_setback(Slave& slave, const Setback& setback, const Scene& scene);

/// Reports the faults of a set-up that the slave has not refused.
void report_accepted_setup(Slave& slave, const Scene& scene);

/// Reports SYNC0 that has just been started, if that is too late. `now` is the last time seen.
void check_sync_start(Slave& slave, std::optional<SystemTime> now, const Scene& scene);

}  // namespace fieldlens::ethercat
