#pragma once

#include <map>

#include "fieldlens/model/station/station.hpp"
#include "fieldlens/net/tcp_stream.hpp"

// The two ends of a TCP connection, as stations see them: whole messages in and out.

namespace fieldlens::model {

/// Gathers the pieces of a stream into messages.
class MessageStream {
 public:
  /// Appends the messages that `piece` completes. False once the stream makes no sense.
  bool add(ByteView piece, net::Framer framer, std::vector<Bytes>& messages);

 private:
  Bytes pending_;
};

/// Takes a client at its connection request or, from a socket, at its first bytes. One too many is
/// turned away with a reset, unless another has been idle for a minute.
class TcpServer {
 public:
  /// Never used twice.
  using ClientId = std::uint32_t;

  struct Delivery {
    ClientId client = 0;
    std::vector<Bytes> messages;
  };

  TcpServer(const Seat& seat, std::size_t most_clients, net::Framer framer)
      : seat_(seat), most_clients_(most_clients), framer_(framer) {}

  /// Takes any packet. A client whose stream makes no sense is closed.
  Delivery receive(const Packet& packet, Port& port);
  void send(ClientId client, ByteView message, Port& port, Duration delay) const;
  void close(ClientId client, Port& port, Duration delay = {});
  void close_all(Port& port, Duration delay);

  bool is_connected(ClientId client) const;
  bool has_clients() const;

 private:
  struct Client {
    /// The addresses of a packet to it.
    Packet envelope;
    MessageStream stream;
    Duration last_heard{};
    /// It has sent its last bytes, which may still be answered.
    bool has_left = false;
  };
  using Clients = std::map<ClientId, Client>;

  Clients::iterator admit(const Packet& first, Port& port);

  Seat seat_;
  std::size_t most_clients_;
  net::Framer framer_;
  Clients clients_;
  ClientId admitted_ = 0;
};

class TcpClient {
 public:
  TcpClient(const Seat& own, const Seat& server, std::uint16_t server_port, net::Framer framer);

  /// Gives up the connection that it has, and asks for a new one from a new port.
  void connect(Port& port);
  void close(Port& port);
  bool is_open() const { return is_open_; }

  /// Takes any packet, and returns the messages that it completes.
  std::vector<Bytes> receive(const Packet& packet, Port& port);
  void send(ByteView message, Port& port) const;

 private:
  void send_flags(TcpHeader flags, Port& port) const;

  Packet envelope_;
  net::Framer framer_;
  MessageStream stream_;
  bool is_open_ = false;
};

}  // namespace fieldlens::model
