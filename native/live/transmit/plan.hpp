#pragma once

#include "fieldlens/filter/filter.hpp"
#include "fieldlens/net/tcp_stream.hpp"
#include "fieldlens/session/observer.hpp"
#include "live/transmit/intent.hpp"

namespace fieldlens::live {

/// A frame, or a Modbus request, that is to be sent.
struct Outgoing {
  Moment at;
  LinkType link{};
  Bytes bytes;
  bool may_command = true;
  std::string summary;
};

/// Picks from a review of a capture what is to be sent. Foreign traffic never is.
class Planner final : public Observer {
 public:
  struct Choice {
    Filter filter;
    /// The devices' frames too.
    bool both_sides = false;
    bool reads_only = false;
    /// The requests in Modbus/TCP streams, and no frames.
    bool as_modbus_client = false;
  };

  Planner(IntentJudge judge, Choice choice)
      : judge_(std::move(judge)), choice_(std::move(choice)) {}

  bool wants_frame(FrameNumber /*frame*/) const override { return true; }
  void on_frame(const DecodedFrame& decoded) override;
  bool has_enough() const override { return problem_.has_value(); }

  Result<std::vector<Outgoing>> take();

 private:
  void add_requests(const DecodedFrame& decoded, const Packet& packet, bool is_chosen);
  void add(const DecodedFrame& decoded, LinkType link, ByteView bytes, Intent intent);

  IntentJudge judge_;
  Choice choice_;
  std::vector<Outgoing> plan_;
  std::size_t memory_ = 0;
  std::optional<IpAddress> server_;
  /// By the server's address, and the client's address and port.
  std::map<std::tuple<IpAddress, IpAddress, std::uint16_t>, net::TcpStream> streams_;
  std::optional<Error> problem_;
};

}  // namespace fieldlens::live
