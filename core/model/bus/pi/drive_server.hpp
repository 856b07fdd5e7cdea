#pragma once

#include "fieldlens/model/bus/pi/channel.hpp"
#include "fieldlens/model/bus/pi/parameter_table.hpp"
#include "fieldlens/profile/profidrive/pkw.hpp"

namespace fieldlens::model::pi {

/// When a planted fault sets in that needs a running link.
constexpr Duration fault_onset = std::chrono::seconds(1);

/// The drive's side of an adapter: it passes telegrams to and from the device, and serves the PKW
/// words in them.
class DriveServer {
 public:
  DriveServer(Device& device, std::string_view fault);

  Device& device() const { return table_.device(); }
  ParameterTable& table() { return table_; }

  /// When the response to a parameter request that arrives now will be ready.
  Duration ready_at(Duration now) const;

  /// Takes up the telegrams that a master has configured.
  void open(std::vector<Channel> channels);
  const std::vector<Channel>& channels() const { return channels_; }

  void take_outputs(std::size_t channel, ByteView data, Duration now);
  Bytes inputs(std::size_t channel, Duration now);

  /// The outputs are no longer valid: stops the drive, if they ever were.
  void stop(std::size_t channel);

 private:
  struct State {
    bool is_controlled = false;
    profidrive::Pkw order;
    profidrive::Pkw answer;
    /// When `order` will be carried out; none once it is.
    std::optional<Duration> due;
  };

  void follow_mapping();

  ParameterTable table_;
  bool is_planted_mute_;
  std::vector<Channel> channels_;
  std::vector<State> states_;
};

}  // namespace fieldlens::model::pi
