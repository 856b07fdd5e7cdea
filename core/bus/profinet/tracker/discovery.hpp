#pragma once

#include "fieldlens/bus/profinet/codec/dcp.hpp"
#include "fieldlens/bus/profinet/tracker/network.hpp"
#include "fieldlens/bus/profinet/tracker/searches.hpp"

namespace fieldlens::profinet {

/// Follows DCP and LLDP: who has which name and address.
class Discovery {
 public:
  /// Reads what follows the frame ID.
  void follow_dcp(const Packet& packet, Reader& in, const Turn& turn);
  /// Returns false, having recorded nothing, if the sender is no PROFINET station.
  static bool follow_lldp(const Packet& packet, Reader& in, const Turn& turn);

  void conclude(const Turn& turn) { searches_.conclude(turn); }

 private:
  /// A station's latest answer to an Identify request, or the latest Set request it was sent.
  struct Exchange {
    std::optional<DeviceId> partner;
    std::uint32_t xid = 0;
    Moment at;
    std::optional<std::string> name;
    std::optional<std::uint32_t> ip;
  };

  void follow_answer(const DcpMessage& message, DeviceId station, std::optional<DeviceId> asker,
                     const Turn& turn);
  void find_duplicates(DeviceId station, const Exchange& answer, const Turn& turn) const;
  void follow_set_response(const DcpMessage& message, DeviceId station, const Turn& turn);
  static void follow_result(const DcpResult& result, const Exchange& request, DeviceId station,
                            const Turn& turn);

  std::map<DeviceId, Exchange> answers_;
  std::map<DeviceId, Exchange> settings_;
  Searches searches_;
};

}  // namespace fieldlens::profinet
