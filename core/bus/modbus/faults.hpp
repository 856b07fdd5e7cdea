#pragma once

#include "fieldlens/bus/modbus/exchange.hpp"
#include "fieldlens/device/finding.hpp"
#include "fieldlens/net/packet.hpp"

// The words of the findings about conversations, connections and lines.

namespace fieldlens::modbus {

/// The answer to `late` came at `at`, after the client had moved on. Without transaction numbers,
/// or with the same one, a client cannot tell it from the answer it is waiting for.
Finding late_answer(const Exchange& late, Moment at, bool distinguishable);

/// Adds to a late answer that the client then stopped waiting for the request `awaited`.
void add_client_going_on(Finding& late, Moment awaited, Moment at);

/// The answer at `mistaken` passed for that to `next`, until the real one came at `at`.
Finding mistaken_answer(Moment late_request, const Exchange& next, Moment mistaken, Moment at);

Finding wrong_transaction(const Exchange& asked, std::uint16_t answered, Moment at);

Finding bad_checksum(Moment at, bool names_a_device);

/// The capture holds only the messages of that side.
Finding one_direction_only(Side seen, Moment at);

Finding answer_not_captured(Moment requested_at);

Finding connection_refused(const Endpoint& host, Moment requested_at, Moment at);
Finding connection_unanswered(const Endpoint& host, Moment first, Moment last);

}  // namespace fieldlens::modbus
