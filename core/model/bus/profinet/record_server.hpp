#pragma once

#include "fieldlens/bus/profinet/codec/record.hpp"
#include "fieldlens/model/bus/profinet/backplane.hpp"
#include "fieldlens/model/bus/profinet/rpc.hpp"

namespace fieldlens::model::profinet {

/// Serves the Read and Write calls of one connection, or the reads that need none.
class RecordServer {
 public:
  explicit RecordServer(Backplane& backplane)
      : backplane_(&backplane), parameters_(backplane.drive().table()) {}

  Reply read(pn::RecordHeader header, Duration now);
  /// `data` is all that follows the header. Records of the start-up that the manuals do not
  /// describe are taken and left unused.
  Reply write(pn::RecordHeader header, ByteView data, bool is_starting, Duration now);

 private:
  pi::RecordError check_address(const pn::RecordHeader& header) const;
  Reply write_one(pn::RecordHeader header, ByteView data, bool is_starting, Duration now);

  Backplane* backplane_;
  pi::ParameterRecords parameters_;
};

}  // namespace fieldlens::model::profinet
