#pragma once

#include "fieldlens/model/bus/powerlink/frames.hpp"

namespace fieldlens::model::powerlink {

/// One client's connection: the sequence layer, and reads and writes by index, of one object or
/// several.
class SdoServer {
 public:
  using Filter = std::function<bool(ObjectAddress)>;

  /// Requests for the objects that `ignores` picks are acknowledged, but get no answer.
  SdoServer(objects::Server& objects, Filter ignores)
      : objects_(&objects), ignores_(std::move(ignores)) {}

  /// From the sequence layer on. Empty if nothing is to be sent.
  Bytes answer(ByteView request);
  bool is_open() const { return connection_ != Connection::none; }

 private:
  using Connection = codec::SdoSequence::Connection;

  Bytes take_valid(const codec::SdoSequence& sequence, ByteView rest);
  Bytes frame(ByteView command = {}, Connection received = Connection::valid) const;

  /// Each gives the command that answers, if one does.
  Bytes take_command(ByteView bytes);
  Bytes execute(codec::SdoCommand command);
  Bytes read(const codec::SdoCommand& command, std::vector<codec::SdoItem> items) const;
  Bytes write(const codec::SdoCommand& command, const std::vector<codec::SdoItem>& items);

  objects::Server* objects_;
  Filter ignores_;
  Connection connection_ = Connection::none;
  std::uint8_t received_number_ = 0;
  std::uint8_t sent_number_ = 0;
  /// For a client that missed it.
  Bytes last_command_;
  /// The payload so far of a request in segments.
  std::optional<Bytes> segments_;
};

}  // namespace fieldlens::model::powerlink
