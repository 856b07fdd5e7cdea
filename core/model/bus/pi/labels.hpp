#pragma once

#include "fieldlens/model/bus/pi/records.hpp"

namespace fieldlens::model::pi {

/// A device's identification and maintenance (I&M) records, without the header of either bus.
class Labels {
 public:
  /// `sizes` are those of the writable records, from I&M1 on.
  Labels(const Device& device, std::initializer_list<std::size_t> sizes);

  RecordResult read(unsigned number) const;
  RecordError write(unsigned number, ByteView body);

 private:
  std::vector<Bytes> records_;
};

}  // namespace fieldlens::model::pi
