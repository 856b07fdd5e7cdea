#pragma once

#include <memory>

#include "fieldlens/model/station/bus_model.hpp"
#include "live/link/link_address.hpp"

namespace fieldlens::live {

/// Carries a station's packets to and from the real world.
class Transport {
 public:
  /// The packet has no time yet.
  using Receiver = std::function<void(const Packet&)>;

  virtual ~Transport() = default;

  virtual std::vector<os::Handle> handles() const = 0;
  virtual Result<> receive(const Receiver& receiver) = 0;
  virtual Result<> send(const Packet& packet) = 0;

  /// Where the station is to be found, for the user.
  virtual std::string place() const = 0;
};

/// Whole frames on a link. The station is a host of its own there.
Result<std::unique_ptr<Transport>> open_link_transport(LinkAddress address,
                                                       const model::BusModel& bus);

/// TCP and UDP through this computer's own IP stack, at "HOST[:PORT]". Sets the seat's address.
Result<std::unique_ptr<Transport>> open_socket_transport(const std::string& local,
                                                         std::string_view bus, model::Seat& seat);

}  // namespace fieldlens::live
