#pragma once

#include "fieldlens/model/bus/modbus/functions.hpp"
#include "fieldlens/model/bus/modbus/messages.hpp"
#include "fieldlens/model/station/tcp.hpp"

namespace fieldlens::model::modbus {

/// A Modbus/TCP server for any unit number, and an RTU server for its node on a serial line.
class Adapter final : public Station {
 public:
  Adapter(Device& device, const Seat& seat, std::string_view fault);

  void receive(const Packet& packet, Port& port) override;
  Duration wake(Duration now, Port& port) override;

 private:
  void receive_serial(const Packet& packet, Port& port);
  void answer_client(TcpServer::ClientId client, Adu adu, Duration now, Port& port);
  Duration timeout() const;

  Device& device_;
  std::uint8_t unit_;
  std::string fault_;
  std::optional<RegisterMap::Timeout> timeout_;
  Functions functions_;
  TcpServer tcp_;

  /// The start of an RTU request that a serial port handed over in pieces.
  Bytes serial_bytes_;
  Duration last_serial_bytes_{};
  /// None until a client has spoken, and once the time-out has run out.
  std::optional<Duration> last_request_;
  std::uint64_t answers_ = 0;
  Duration held_until_{};
};

}  // namespace fieldlens::model::modbus
