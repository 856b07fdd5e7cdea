#pragma once

#include "fieldlens/model/bus/canopen/frames.hpp"

namespace fieldlens::model::canopen {

/// Serves expedited and segmented transfers. Block transfers are optional, and are refused.
class SdoServer {
 public:
  explicit SdoServer(objects::Server& objects) : objects_(&objects) {}

  /// Empty for a request that has no answer.
  Bytes answer(ByteView request);
  void reset() { transfer_.reset(); }

 private:
  struct Transfer {
    Operation operation{};
    ObjectAddress object;
    /// What is still to be sent, or what has come.
    Bytes data;
    std::optional<std::uint32_t> announced_size;
    bool toggle = false;
  };

  Bytes start_read(ObjectAddress object);
  Bytes start_write(const codec::SdoMessage& request);
  Bytes proceed(Transfer& transfer, const codec::SdoMessage& segment);
  Bytes abort(ObjectAddress object, AbortCode code);

  objects::Server* objects_;
  std::optional<Transfer> transfer_;
};

}  // namespace fieldlens::model::canopen
