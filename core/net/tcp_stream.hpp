#pragma once

#include <algorithm>
#include <cstring>
#include <optional>
#include <vector>

#include "fieldlens/net/packet.hpp"
#include "fieldlens/wire/quick_map.hpp"

namespace fieldlens::net {

/// What a protocol makes of the bytes at the front of a stream.
struct Cut {
  enum class Kind : std::uint8_t { need_more, invalid, message };
  Kind kind{};
  std::size_t size = 0;

  static constexpr Cut need_more() { return {Kind::need_more}; }
  static constexpr Cut invalid() { return {Kind::invalid}; }
  /// The size may exceed the bytes at hand.
  static constexpr Cut message(std::size_t size) { return {Kind::message, size}; }
};

/// Is given at least one byte. The stricter it is, the surer a lost message boundary is found.
using Framer = Cut (*)(ByteView front);

/// What became of a segment, beside the messages it completed.
struct Arrival {
  std::size_t messages = 0;
  /// All of it was seen before: a retransmission or a keep-alive.
  bool repeated = false;
  /// Some of it is kept until the rest of a message comes.
  bool waiting = false;
  /// Bytes before it are not in the capture, or not yet.
  bool after_gap = false;
  /// Bytes that belong to no message were passed over.
  std::size_t skipped = 0;
  /// Those stood where a message had to begin: the sender is at fault, not the capture.
  bool invalid = false;
};

/// Cuts one direction of a TCP connection into messages, each delivered once.
///
/// A segment of whole messages is delivered at once and in place, even ahead of a gap, so that a
/// message shows in the frame that carried it. Other early segments wait for the gap to close. It
/// is given up when the peer acknowledges it, or too much has come after it.
class TcpStream {
 public:
  /// A framer that asks for more than this has lost the boundary.
  static constexpr std::size_t longest_message = 66'000;

  /// Calls `deliver(ByteView message)` for each message completed. The view lasts for the call.
  template <class Deliver>
  Arrival add(const TcpHeader& header, ByteView payload, Framer framer, const Deliver& deliver) {
    Delivery delivery{framer, &deliver, [](const void* receiver, ByteView message) {
                        (*static_cast<const Deliver*>(receiver))(message);
                      }};
    add_segment(header, payload, delivery);
    return delivery.arrival;
  }

  /// The peer has every byte before `sequence`, so those will not be sent again.
  void acknowledge(std::uint32_t sequence) { acknowledged_ = sequence; }

  /// For a protocol whose lengths can be garbled: what is waiting may be no message after all, so
  /// a next segment of whole messages replaces it.
  void doubt_partial_message() { at_boundary_ = false; }

  /// Whether an acknowledgement of `sequence` covers bytes that the capture has not shown.
  bool lacks_bytes_before(std::uint32_t sequence) const;

 private:
  struct Delivery {
    Framer framer;
    const void* receiver;
    void (*call)(const void* receiver, ByteView message);
    Arrival arrival;
  };

  struct EarlySegment {
    std::uint32_t sequence = 0;
    std::uint32_t size = 0;
    /// Empty if its messages are already delivered.
    Bytes bytes;

    std::uint32_t end() const { return sequence + size; }
  };

  /// Bytes that have all been seen, or none of them.
  struct Stretch {
    bool known;
    std::size_t size;
  };

  void add_segment(const TcpHeader& header, ByteView payload, Delivery& delivery);
  void restart(std::uint32_t sequence, bool at_boundary);
  Stretch stretch_from(std::uint32_t sequence) const;
  void add_early(std::uint32_t sequence, ByteView payload, Delivery& delivery);
  void catch_up(Delivery& delivery);
  void consume(ByteView bytes, Delivery& delivery);
  ByteView deliver_messages(ByteView bytes, Delivery& delivery);
  std::int32_t ahead(std::uint32_t sequence) const;

  bool started_ = false;
  /// Whether `partial_`, or else the next byte, is known to begin a message.
  bool at_boundary_ = false;
  std::uint32_t next_ = 0;
  std::optional<std::uint32_t> acknowledged_;
  Bytes partial_;
  /// In order of sequence.
  std::vector<EarlySegment> early_;
};

/// Both directions of a connection, and what a protocol keeps about it.
template <class State>
class TcpConnection {
 public:
  State state{};

  /// Give it every segment, the empty ones too: they carry SYN and acknowledgements.
  template <class Deliver>
  Arrival add(const Packet& packet, Framer framer, const Deliver& deliver) {
    if (packet.tcp.ack) {
      streams_[1 - side_of(packet)].acknowledge(packet.tcp.acknowledgement);
    }
    return streams_[side_of(packet)].add(packet.tcp, packet.payload, framer, deliver);
  }

  /// The direction that `packet` travels in, and the opposite one.
  TcpStream& stream_of(const Packet& packet) { return streams_[side_of(packet)]; }
  const TcpStream& stream_against(const Packet& packet) const {
    return streams_[1 - side_of(packet)];
  }

  /// 0 or 1; the two directions differ.
  static std::size_t side_of(const Packet& packet) {
    const Endpoint& from = packet.source;
    const Endpoint& to = packet.destination;
    return (from.port != to.port ? from.port < to.port : from.address < to.address) ? 0 : 1;
  }

 private:
  std::array<TcpStream, 2> streams_;
};

/// Connections by their endpoints. When it is full, one that is closed, idle or has carried no data
/// makes room; failing that, the one that was used longest ago.
template <class State, std::size_t capacity = 1024>
class TcpConnections {
 public:
  using Connection = TcpConnection<State>;

  /// Null if the packet's connection is not in the table.
  Connection* find(const Packet& packet) {
    Entry* const found = entries_.find(key_of(packet));
    return found != nullptr ? &touch(*found, packet) : nullptr;
  }

  Connection& find_or_add(const Packet& packet) {
    if (Connection* known = find(packet)) {
      return *known;
    }
    if (entries_.size() == capacity) {
      make_room(packet.at);
    }
    return touch(entries_.add(key_of(packet)), packet);
  }

  /// Where a connection that was in use first had to make room.
  std::optional<Moment> first_overflow() const { return first_overflow_; }

  void erase(const Packet& packet) { entries_.erase(key_of(packet)); }
  std::size_t size() const { return entries_.size(); }

  /// Calls `visit(State&)` for each connection.
  template <class Visit>
  void for_each(const Visit& visit) {
    for (auto& entry : entries_) {
      visit(entry.second.connection.state);
    }
  }

 private:
  struct Key {
    std::uint32_t ports;
    std::array<IpAddress, 2> addresses;

    friend std::uint64_t digest_of_key(const Key& key) {
      return std::uint64_t{key.ports} << 32 ^ key.addresses[0].low() ^ key.addresses[1].low() << 16;
    }
    bool operator==(const Key& other) const {
      return ports == other.ports && addresses[0] == other.addresses[0] &&
             addresses[1] == other.addresses[1];
    }
    bool operator<(const Key& other) const {
      if (ports != other.ports) {
        return ports < other.ports;
      }
      const std::size_t side = addresses[0] != other.addresses[0] ? 0 : 1;
      return addresses[side] < other.addresses[side];
    }
  };

  struct Entry {
    Connection connection;
    Moment last_use;
    /// It has carried data, and no FIN or RST since.
    bool busy = false;

    bool is_in_use(Duration now) const {
      return busy && now - last_use.time < std::chrono::minutes(1);
    }
  };

  static Key key_of(const Packet& packet) {
    const bool forward = Connection::side_of(packet) == 0;
    const Endpoint& low = forward ? packet.source : packet.destination;
    const Endpoint& high = forward ? packet.destination : packet.source;
    return {std::uint32_t{low.port} << 16 | high.port, {low.address, high.address}};
  }

  static Connection& touch(Entry& entry, const Packet& packet) {
    entry.last_use = packet.at;
    entry.busy = (entry.busy || !packet.payload.empty()) && !packet.tcp.fin && !packet.tcp.reset;
    return entry.connection;
  }

  /// Makes room for many at once, or a flood of connections would search the table for each.
  void make_room(Moment now) {
    const auto worth = [&](const Entry& entry) {
      return std::pair(entry.is_in_use(now.time), entry.last_use.frame);
    };
    std::vector<std::pair<bool, FrameNumber>> worths;
    worths.reserve(entries_.size());
    for (const auto& [key, entry] : entries_) {
      worths.push_back(worth(entry));
    }
    const bool all_in_use = std::min_element(worths.begin(), worths.end())->first;
    const auto last_to_go = worths.begin() + capacity / 16;
    std::nth_element(worths.begin(), last_to_go, worths.end());
    entries_.erase_if([&](const Entry& entry) {
      return worth(entry) <= *last_to_go && worth(entry).first == all_in_use;
    });
    if (!first_overflow_ && all_in_use) {
      first_overflow_ = now;
    }
  }

  QuickMap<Key, Entry> entries_;
  std::optional<Moment> first_overflow_;
};

}  // namespace fieldlens::net
