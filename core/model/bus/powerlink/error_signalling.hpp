#pragma once

#include "fieldlens/model/bus/powerlink/frames.hpp"

namespace fieldlens::model::powerlink {

/// Hands error entries to the managing node. A toggle of the flag EN announces new ones, which
/// stay in the StatusResponse until the flag EA has followed it.
class ErrorSignalling {
 public:
  /// `device_profile` is the number in object 0x1000.
  explicit ErrorSignalling(std::uint16_t device_profile) : device_profile_(device_profile) {}

  void add(const objects::ErrorReport& error, Duration now);
  /// Those of a PReq, or of an SoA that invites this node.
  void take_flags(std::uint8_t received, bool is_invitation);

  /// EN, and for a response to an invitation also EC.
  std::uint8_t own_flags(bool is_invited) const;
  void add_entries(Writer& out) const;

 private:
  void announce();

  std::uint16_t device_profile_;
  std::vector<Bytes> waiting_;
  std::vector<Bytes> shown_;
  bool is_new_ = false;
  bool acknowledged_ = false;
  bool is_reset_ = false;
};

}  // namespace fieldlens::model::powerlink
