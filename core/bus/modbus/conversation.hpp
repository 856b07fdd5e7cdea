#pragma once

#include "fieldlens/bus/modbus/framing.hpp"
#include "fieldlens/bus/modbus/servers.hpp"

namespace fieldlens::modbus {

/// The frame being decoded, and where its consequences go.
struct Scene {
  Moment at;
  Servers& servers;
  EventSink& events;
};

/// Pairs requests with answers on one TCP connection, UDP flow or serial line.
class Conversation {
 public:
  /// On a serial line the client waits for each answer. Elsewhere it may send ahead.
  static Conversation on_serial_line() {
    Conversation conversation;
    conversation.one_at_a_time_ = true;
    return conversation;
  }

  /// Decodes a PDU whose checksum is good. `host` is the server's.
  void decode(const Adu& adu, Side side, const Endpoint& host, Reader in, const Scene& scene);

  /// Which side a message is from, where only its form and its place in the talk can tell.
  Side side_of(const Adu& adu, const Endpoint& host, const Scene& scene) const;

  /// TCP has sent the requests that are open again.
  void note_repeat(Moment at);

  /// The answers to the open requests may be among what cannot be read.
  enum class Excuse : std::uint8_t { garbled, not_captured, one_direction };
  void excuse_open_requests(Excuse excuse);

  /// No more answers will come. Requests that have waited less than `grace` are let off.
  void close(Duration grace, const Scene& scene);

  /// How long a client that sends another request must have waited, to count as having given up.
  Duration patience() const;

 private:
  /// An answer that fitted both the latest request and an earlier one that was given up.
  struct Doubt {
    Moment earlier_request;
    Exchange taken_for;
    Moment answer;
  };

  /// What the client does next shows what it made of this.
  struct LateAnswer {
    Exchange exchange;
    Moment at;
    bool distinguishable = false;
  };

  void ask(const Adu& adu, DeviceId device, Reader& in, const Scene& scene);
  void answer(const Adu& adu, DeviceId device, Reader& in, const Scene& scene);
  void note_overtaking(Moment at);
  std::optional<std::size_t> find_request(const Adu& adu, DeviceId device) const;
  std::optional<std::size_t> find_misanswered(const Adu& adu, DeviceId device,
                                              const Scene& scene) const;
  std::optional<Exchange> take_request(const Adu& adu, DeviceId device, const Scene& scene);
  void judge_timing(const Exchange& exchange, const Adu& adu, const Scene& scene);
  void report_late_answer(bool client_asks, const Scene& scene);
  void write_off(Exchange& exchange, const Scene& scene) const;
  void drop_stale(const Scene& scene);

  bool one_at_a_time_ = false;
  /// Oldest first.
  std::vector<Exchange> open_;
  std::optional<Doubt> doubt_;
  std::optional<LateAnswer> late_;
  Excuse excuse_{};
  std::uint64_t requests_ = 0;
  /// Requests sent without waiting for the answer before.
  std::uint64_t sent_ahead_ = 0;
  std::optional<Duration> usual_response_time_;
};

}  // namespace fieldlens::modbus
