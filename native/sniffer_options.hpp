#pragma once

#include "live/watch/sniffer.hpp"
#include "subcommand.hpp"

namespace fieldlens {

/// The operands and options of every command that listens to a network.
std::vector<Option> sniffer_options();
Result<live::SnifferSetup> sniffer_setup(const Arguments& arguments, double usual_megabytes);

/// An option that is given in seconds.
Result<Duration> duration_in(const Arguments& arguments, const std::string& key,
                             Duration otherwise);

/// How long a command runs unless --seconds is given.
constexpr Duration until_stopped = std::chrono::years(100);

}  // namespace fieldlens
