#pragma once

#include "fieldlens/capture/pcapng_writer.hpp"
#include "fieldlens/model/simulation/faults.hpp"

namespace fieldlens::model {

/// Records a simulated wire as pcapng, with the flaws that a real capture may have.
class Tap {
 public:
  Tap(PcapngWriter::Receiver receive, const Scenario& scenario, LinkType link, const Flaws& flaws);
  Tap(const Tap&) = delete;
  Tap& operator=(const Tap&) = delete;

  void record(Duration at, ByteView frame, bool from_master);
  void finish();

 private:
  PcapngWriter::Receiver receive_;
  /// The last block is held back, in case the file is to be cut inside it.
  Bytes held_back_;
  LinkType link_;
  Flaws flaws_;
  Duration length_;
  PcapngWriter writer_;
};

}  // namespace fieldlens::model
