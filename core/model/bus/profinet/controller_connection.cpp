#include "fieldlens/model/bus/profinet/controller_connection.hpp"

namespace fieldlens::model::profinet {
namespace {

pn::Uuid controller_activity(pn::Uuid ar) {
  ++ar[0];
  return ar;
}

}  // namespace

ControllerConnection::ControllerConnection(Plan plan, pi::DriveClient& drive, Duration now,
                                           Port& port)
    : plan_(std::move(plan)),
      drive_(&drive),
      client_(plan_.own, plan_.device, pn::RpcInterface::device, object_uuid(plan_.product),
              controller_activity(plan_.request.ar)),
      start_up_deadline_(now + plan_.request.activity_timeout) {
  client_.call(pn::Service::connect, connect_request(plan_.request), now, port);
}

void ControllerConnection::receive(const Packet& packet, Port& port) {
  if (packet.source_mac != plan_.device.mac) {
    return;
  }
  if (const std::optional<RealtimeFrame> frame = realtime_frame(packet); frame && exchange_) {
    take_frame(*frame, packet.at.time, port);
  } else if (const std::optional<Reply> reply = client_.receive(packet)) {
    take_reply(*reply, packet.at.time, port);
  } else if (const std::optional<Call> call = server_.receive(packet, plan_.own, port)) {
    server_.answer(*call, take_call(*call), plan_.own, port);
  }
}

void ControllerConnection::take_reply(const Reply& reply, Duration now, Port& port) {
  if (phase_ == Phase::running) {
    drive_->end_call(static_cast<pi::RecordError>(reply.status.value >> 8 & 0xFF), now);
  } else if (!reply.status.ok()) {
    abort(cause::call_failed, port);
  } else if (phase_ == Phase::connecting) {
    Reader in(reply.blocks);
    accept(pn::read_connect_response(in), now, port);
  }
}

void ControllerConnection::accept(const pn::ConnectResponse& response, Duration now, Port& port) {
  pn::ConnectRequest& request = plan_.request;
  for (const pn::ConnectResponse::FrameIdChoice& choice : response.frame_ids) {
    for (pn::Iocr& iocr : request.iocrs) {
      iocr.frame_id = iocr.reference == choice.reference ? choice.frame_id : iocr.frame_id;
    }
  }
  // A module that is not the expected one gets no outputs.
  for (const pn::ModuleDifference& module : response.differences) {
    std::erase_if(plan_.assembly.submodules, [&](const Submodule& submodule) {
      return submodule.address.slot == module.slot;
    });
  }
  const Path path{plan_.own.mac, plan_.device.mac};
  exchange_ = std::make_unique<Exchange>(
      Exchange{{request, Direction::output, path, now},
               {path, request.alarms.value_or(pn::AlarmRelation{}), response.alarm_reference}});
  phase_ = Phase::starting;
  client_.call(pn::Service::control,
               control_request(pn::BlockType::parameter_end, request.ar, request.session_key), now,
               port);
}

Reply ControllerConnection::take_call(const Call& call) {
  Reader in(call.blocks);
  const pn::ControlMessage message = pn::read_control(in);
  if (message.ar != plan_.request.ar) {
    return {status_of(Failed::control, cause::unknown_connection)};
  }
  if (message.type != pn::BlockType::application_ready || phase_ != Phase::starting) {
    return {status_of(Failed::control, cause::wrong_state)};
  }
  phase_ = Phase::running;
  start_up_deadline_ = never;
  drive_->start({{Operation::read, device_access_point.slot, pn::record_index::im0}});
  return {.blocks = control_response(message.type, message.ar, plan_.request.session_key)};
}

void ControllerConnection::take_frame(const RealtimeFrame& frame, Duration now, Port& port) {
  if (const std::optional<pn::RtaMessage> message = exchange_->alarms.receive(frame, port)) {
    if (message->abort) {
      phase_ = Phase::over;
    } else if (message->notification) {
      exchange_->alarms.send(alarm_acknowledgement(*message->notification), now, port);
    }
    return;
  }
  const Telegrams telegrams =
      exchange_->cyclic.receive(plan_.assembly, frame, now).value_or(Telegrams());
  for (std::size_t channel = 0; channel < telegrams.size(); ++channel) {
    if (const std::optional<Bytes>& data = telegrams[channel]) {
      drive_->take_inputs(channel, *data);
    }
  }
}

Duration ControllerConnection::wake(Duration now, Port& port) {
  if (!client_.repeat_if_due(now, port)) {
    abort(cause::call_failed, port);
  } else if (!exchange_) {
    return client_.due();
  } else if (now >= exchange_->cyclic.expiry()) {
    abort(pn::cause::hold_time_expired, port);
  } else if (now >= start_up_deadline_) {
    abort(cause::start_up_timeout, port);
  } else if (!exchange_->alarms.repeat_if_due(now, port)) {
    abort(cause::alarm_unconfirmed, port);
  } else if (now >= exchange_->cyclic.next_frame_at()) {
    send_outputs(now, port);
    call_record(now, port);
  }
  return is_over() ? never
                   : std::min({exchange_->cyclic.next_frame_at(), exchange_->cyclic.expiry(),
                               exchange_->alarms.due(), client_.due()});
}

void ControllerConnection::send_outputs(Duration now, Port& port) {
  const bool is_running = phase_ == Phase::running;
  Telegrams telegrams;
  for (std::size_t channel = 0; is_running && channel < drive_->channels().size(); ++channel) {
    telegrams.emplace_back(drive_->outputs(channel, now));
  }
  const std::uint8_t status = now < plan_.stops_at
                                  ? pn::data_status::healthy
                                  : pn::data_status::healthy & ~pn::data_status::run;
  exchange_->cyclic.send(plan_.assembly, telegrams, is_running, status, now, port);
  constexpr std::uint64_t late_one_in = 7;
  if (plan_.is_unsteady && ++frames_ % late_one_in == 0) {
    exchange_->cyclic.miss_a_cycle();
  }
}

void ControllerConnection::call_record(Duration now, Port& port) {
  constexpr std::uint32_t longest_record = 1024;
  const pi::RecordCall* call =
      phase_ == Phase::running && !client_.is_busy() ? drive_->call(now) : nullptr;
  if (call == nullptr) {
    return;
  }
  const Submodule* submodule = plan_.assembly.first_in(call->slot);
  if (submodule == nullptr) {
    drive_->end_call(pi::RecordError::invalid_slot, now);
    return;
  }
  const bool reads = call->operation == Operation::read;
  const pn::RecordHeader header{
      .sequence = record_sequence_++,
      .ar = plan_.request.ar,
      .address = submodule->address,
      .index = call->index,
      .length = reads ? longest_record : static_cast<std::uint32_t>(call->data.size())};
  Bytes blocks =
      record_header(reads ? pn::BlockType::read_request : pn::BlockType::write_request, header);
  append(blocks, call->data);
  client_.call(reads ? pn::Service::read : pn::Service::write, blocks, now, port);
}

void ControllerConnection::abort(std::uint32_t cause, Port& port) {
  if (exchange_) {
    exchange_->alarms.abort(cause, port);
  }
  phase_ = Phase::over;
}

}  // namespace fieldlens::model::profinet
