#pragma once

#include <algorithm>

#include "fieldlens/model/station/bus_model.hpp"

namespace fieldlens::model {

/// A master that deals with each slave by itself, through a `Client` made from (slave, cycle).
template <class Client>
class ClientGroup : public Station {
 public:
  explicit ClientGroup(const MasterSetup& setup) {
    clients_.reserve(setup.slaves.size());
    for (const Slave& slave : setup.slaves) {
      clients_.emplace_back(slave, setup.cycle);
    }
  }

  void receive(const Packet& packet, Port& port) override {
    for (Client& client : clients_) {
      client.receive(packet, port);
    }
  }

  Duration wake(Duration now, Port& port) override {
    Duration next = never;
    for (Client& client : clients_) {
      next = std::min(next, client.wake(now, port));
    }
    return next;
  }

 private:
  std::vector<Client> clients_;
};

/// When something that was due at `due` and done at `now` is due again. It keeps its phase, and
/// does not catch up on the turns that it missed.
constexpr Duration next_turn(Duration due, Duration now, Duration cycle) {
  return due + cycle * ((now - due) / cycle + 1);
}

}  // namespace fieldlens::model
