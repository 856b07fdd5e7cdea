#pragma once

#include "fieldlens/bus/profibus/codec/acyclic.hpp"
#include "fieldlens/model/bus/pi/drive_server.hpp"
#include "fieldlens/model/bus/pi/labels.hpp"
#include "fieldlens/model/bus/profibus/telegrams.hpp"

namespace fieldlens::model::profibus {

/// One DP-V1 connection of a slave. A master sends a request, and polls until the answer comes.
class AcyclicServer {
 public:
  AcyclicServer(pi::DriveServer& drive, pi::Labels& labels)
      : drive_(&drive), labels_(&labels), records_(drive.table()) {}

  void take_request(ByteView request, Duration now);
  /// Has the next poll answered with this.
  void set_answer(Bytes answer, Duration ready_at);
  /// Empty while there is none.
  Bytes take_answer(Duration now);

 private:
  pi::RecordResult read(const dp::AcyclicMessage& message, Duration now);
  pi::RecordError write(dp::AcyclicMessage& message, Duration now);

  pi::DriveServer* drive_;
  pi::Labels* labels_;
  pi::ParameterRecords records_;
  /// The I&M record that the last call selected.
  unsigned selected_ = 0;
  Bytes answer_;
  Duration ready_at_{};
};

/// The connection that a class 2 master, such as an engineering tool, opens beside cyclic data.
class ToolConnection {
 public:
  static constexpr std::uint8_t sap = 48;

  ToolConnection(pi::DriveServer& drive, pi::Labels& labels) : drive_(&drive), labels_(&labels) {}

  /// Serves the resource manager and `sap`. None if the service is not open to this master; empty
  /// for a mere acknowledgement.
  std::optional<Bytes> serve(const dp::Header& header, ByteView data, Duration now);

 private:
  std::optional<Bytes> initiate(dp::Address master, ByteView request, Duration now);

  pi::DriveServer* drive_;
  pi::Labels* labels_;
  std::optional<AcyclicServer> server_;
  dp::Address master_ = 0;
  Duration timeout_{};
  Duration heard_at_{};
};

}  // namespace fieldlens::model::profibus
