#pragma once

#include "fieldlens/model/bus/pi/channel.hpp"
#include "fieldlens/model/bus/pi/records.hpp"
#include "fieldlens/model/station/bus_model.hpp"
#include "fieldlens/profile/profidrive/pkw.hpp"

namespace fieldlens::model::pi {

struct RecordCall {
  Operation operation{};
  std::uint16_t slot = 0;
  std::uint16_t index = 0;
  Bytes data;
  /// It reads the response to the write before it, and is repeated while the device is busy.
  bool fetches_response = false;
};

/// The drive's side of a master: it runs the program on one device's telegrams, and turns its
/// parameter requests into PKW orders or record calls, one at a time.
class DriveClient {
 public:
  /// `parameter_record` is the bus's index for base-mode parameter access.
  DriveClient(const Slave& slave, std::uint16_t parameter_record);

  const std::vector<Channel>& channels() const { return channels_; }

  /// The link is up. Makes these calls first, and then asks which profile the drive is set to.
  void start(std::deque<RecordCall> calls);
  void lose();

  Bytes outputs(std::size_t channel, Duration now);
  /// Has the fault code read when the status word starts to show a fault.
  void take_inputs(std::size_t channel, ByteView data);

  /// The call to make now; null if there is none. It stays the same until `end_call`.
  const RecordCall* call(Duration now);
  void end_call(RecordError error, Duration now);
  /// Whether the present access has taken so long that it should be given up.
  bool is_overdue(Duration now) const;

 private:
  /// An order is repeated until it is answered. Then "no order" is, so that the next one is new.
  struct PkwJob {
    profidrive::Pkw order;
    std::uint32_t axis = 0;
  };

  void take_request(Duration now);
  void queue_calls(const ParameterRequest& request);
  void ask_fault_code(std::uint8_t axis);
  void follow_pkw(ByteView inputs);
  void lay_out();

  const Device* device_;
  Program* program_;
  std::uint16_t parameter_record_;
  std::vector<Channel> channels_;
  std::vector<bool> shows_fault_;
  bool is_up_ = false;
  std::deque<RecordCall> calls_;
  std::optional<PkwJob> pkw_;
  std::optional<Duration> busy_since_;
  std::uint8_t reference_ = 0;
};

}  // namespace fieldlens::model::pi
