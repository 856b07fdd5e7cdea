#pragma once

#include <string>

#include "fieldlens/wire/bytes.hpp"
#include "fieldlens/wire/moment.hpp"
#include "fieldlens/wire/result.hpp"

namespace fieldlens::live::os {

/// Since 1970, as frames are stamped. It may be set back.
Duration wall_time();
/// From some moment of no meaning.
Duration steady_time();
/// A wall time in the user's time zone, by a pattern of `strftime`.
std::string local_time_text(Duration wall, const char* pattern);

/// From now on Ctrl-C and a polite kill only ask for a stop; a second one ends the process. A
/// closed pipe and a file that is too large become errors.
void catch_stop_requests();
bool stop_requested();

Result<Bytes> random_bytes(std::size_t count);
std::string program_path();

/// Of standard output; 0 if it is no terminal.
std::size_t terminal_columns();

}  // namespace fieldlens::live::os
