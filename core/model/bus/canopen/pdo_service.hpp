#pragma once

#include "fieldlens/model/bus/canopen/frames.hpp"

namespace fieldlens::model::canopen {

/// How often a node looks for changes in its inputs and its drive.
constexpr Duration scan_period = std::chrono::milliseconds(5);

/// Sends and receives a node's PDOs while it is Operational.
class PdoService {
 public:
  /// Adds the PDOs' objects to `objects`.
  PdoService(Device& device, objects::Server& objects, codec::NodeId node);

  /// The rules for the communication parameters.
  AbortCode check(ObjectAddress object, std::uint64_t value) const;

  /// On entering Operational, when each event-driven PDO is sent once.
  void start();
  void receive(const Packet& packet, Port& port);
  void synchronise(Duration now, Port& port);
  /// Sends the event-driven PDOs that are due, and returns when to look again.
  Duration send_events(Duration now, Port& port);

 private:
  struct Pdo {
    std::uint64_t cob_id = 0;
    std::uint8_t type = 0;
    Duration inhibit_time{};
    Duration event_time{};
    objects::Image image;
    /// What was last sent, or what waits for the next SYNC to take effect.
    std::optional<Bytes> data;
    Duration sent_at{};
    std::uint8_t syncs = 0;
  };
  using Pdos = std::map<std::size_t, Pdo>;

  void refresh();
  void take(Pdo& pdo, ByteView data);
  Bytes sample(const Pdo& pdo) const;
  static void send(Pdo& pdo, Bytes data, Duration now, Port& port);

  Device* device_;
  objects::Server* objects_;
  /// The valid ones, by `Direction`.
  std::array<Pdos, 2> pdos_;
  std::uint32_t revision_ = 0;
  /// The RPDO that last came too short.
  std::optional<std::uint64_t> too_short_;
};

/// The COB-ID of the predefined connection set, which has four PDOs each way.
std::uint32_t predefined_cob_id(Direction direction, std::size_t pdo, codec::NodeId node);

}  // namespace fieldlens::model::canopen
