#pragma once

#include "fieldlens/model/bus/ethercat/messages.hpp"

namespace fieldlens::model::ethercat {

/// Serves expedited, normal and segmented transfers, without complete access.
class SdoServer {
 public:
  explicit SdoServer(objects::Server& objects) : objects_(&objects) {}

  /// A CoE message of at most `room` bytes; empty for a request that has no answer. `content` is
  /// the CoE message that `request` was read from.
  Bytes answer(const codec::Sdo& request, ByteView content, std::size_t room);
  Bytes abort(ObjectAddress object, AbortCode code);
  void reset() { transfer_.reset(); }

 private:
  struct Transfer {
    /// Of its segments.
    codec::Sdo::Kind kind{};
    ObjectAddress object;
    /// What is still to be sent, or what has come.
    Bytes data;
    std::size_t announced_size = 0;
    bool toggle = false;
  };

  Bytes start_upload(ObjectAddress object, std::size_t room);
  Bytes start_download(const codec::Sdo& request, std::size_t announced_size);
  Bytes upload_segment(Transfer& transfer, std::uint8_t toggle, std::size_t room);
  Bytes download_segment(Transfer& transfer, const codec::Sdo& request, std::uint8_t toggle);

  objects::Server* objects_;
  std::optional<Transfer> transfer_;
};

/// Answers a request of SDO Information, with several messages where the answer needs them.
std::vector<Bytes> answer_information(const objects::Server& objects, ByteView content,
                                      std::size_t room);

}  // namespace fieldlens::model::ethercat
