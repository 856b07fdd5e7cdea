#include "fieldlens/model/bus/canopen/sdo_server.hpp"

namespace fieldlens::model::canopen {

Bytes SdoServer::answer(ByteView request) {
  using Kind = codec::SdoMessage::Kind;
  if (request.size() != codec::sdo_frame_size) {
    return {};
  }
  Reader in(request);
  const codec::SdoMessage message = codec::read_sdo(in, codec::SdoSide::client);
  if (in.ok() && message.kind == Kind::abort) {
    reset();
    return {};
  }
  if (in.ok() && message.kind == Kind::initiate) {
    reset();
    return message.operation == Operation::read ? start_read(message.object) : start_write(message);
  }
  if (in.ok() && message.kind == Kind::segment && transfer_ &&
      transfer_->operation == message.operation) {
    return proceed(*transfer_, message);
  }
  Reader named(request.subspan(1));
  const ObjectAddress object{named.le16(), named.u8()};
  return abort(transfer_ && !message.initiates() ? transfer_->object : object,
               objects::aborts::unknown_command);
}

Bytes SdoServer::start_read(ObjectAddress object) {
  const objects::Reading reading = objects_->read(object);
  if (reading.abort_code != 0) {
    return abort(object, reading.abort_code);
  }
  if (!is_expedited(reading.data)) {
    transfer_ = Transfer{Operation::read, object, reading.data};
  }
  return sdo_initiation(codec::sdo_command::read_response, object, reading.data);
}

Bytes SdoServer::start_write(const codec::SdoMessage& request) {
  AbortCode refusal = 0;
  if (request.expedited) {
    refusal = objects_->write(request.object, request.data, request.size.has_value());
  } else if (const auto facts = objects_->describe(request.object); !facts) {
    refusal = objects_->read(request.object).abort_code;
  } else if (!facts->is_writable) {
    refusal = objects::aborts::read_only;
  } else if (request.size.value_or(0) > objects::longest_value) {
    refusal = objects::aborts::too_long;
  } else {
    transfer_ = Transfer{Operation::write, request.object, {}, request.size};
  }
  return refusal != 0 ? abort(request.object, refusal)
                      : sdo_frame(codec::sdo_command::write_response, request.object);
}

Bytes SdoServer::proceed(Transfer& transfer, const codec::SdoMessage& segment) {
  constexpr std::uint8_t confirms_segment = 1;
  if (segment.toggle != transfer.toggle) {
    return abort(transfer.object, objects::aborts::toggle_not_alternated);
  }
  transfer.toggle = !transfer.toggle;
  Bytes& data = transfer.data;
  if (transfer.operation == Operation::read) {
    Bytes reply = sdo_segment(data, segment.toggle);
    if (data.size() > codec::sdo_segment_size) {
      data.erase(data.begin(), data.begin() + codec::sdo_segment_size);
    } else {
      reset();
    }
    return reply;
  }
  append(data, segment.data);
  if (data.size() > transfer.announced_size.value_or(objects::longest_value)) {
    return abort(transfer.object, objects::aborts::too_long);
  }
  if (segment.last) {
    const AbortCode refusal = data.size() < transfer.announced_size.value_or(0)
                                  ? objects::aborts::too_short
                                  : objects_->write(transfer.object, data);
    if (refusal != 0) {
      return abort(transfer.object, refusal);
    }
    reset();
  }
  return sdo_handshake(confirms_segment, segment.toggle);
}

Bytes SdoServer::abort(ObjectAddress object, AbortCode code) {
  reset();
  return sdo_frame(codec::sdo_command::abort, object, code);
}

}  // namespace fieldlens::model::canopen
