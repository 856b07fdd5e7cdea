#include "fieldlens/model/bus/ethercat/sdo_server.hpp"

namespace fieldlens::model::ethercat {
namespace {

using SdoKind = codec::Sdo::Kind;
constexpr codec::CoeService sdo_response = codec::CoeService::sdo_response;

}  // namespace

Bytes SdoServer::answer(const codec::Sdo& request, ByteView content, std::size_t room) {
  if (request.kind == SdoKind::abort) {
    reset();
    return {};
  }
  if (request.kind == SdoKind::upload || request.kind == SdoKind::download) {
    reset();
    if (request.complete_access) {
      return abort(request.object, objects::aborts::no_complete_access);
    }
    const std::uint64_t size = load(slice(content, sdo_size - 4, 4), ByteOrder::little);
    return request.kind == SdoKind::upload
               ? start_upload(request.object, room)
               : start_download(request, static_cast<std::size_t>(size));
  }
  if (!transfer_ || transfer_->kind != request.kind) {
    return abort(transfer_ ? transfer_->object : ObjectAddress{}, objects::aborts::unknown_command);
  }
  Transfer& transfer = *transfer_;
  const std::uint8_t toggle = content[coe_header_size] & codec::sdo_bits::toggle;
  if ((toggle != 0) != transfer.toggle) {
    return abort(transfer.object, objects::aborts::toggle_not_alternated);
  }
  transfer.toggle = !transfer.toggle;
  return request.kind == SdoKind::upload_segment ? upload_segment(transfer, toggle, room)
                                                 : download_segment(transfer, request, toggle);
}

Bytes SdoServer::start_upload(ObjectAddress object, std::size_t room) {
  const objects::Reading reading = objects_->read(object);
  if (reading.abort_code != 0) {
    return abort(object, reading.abort_code);
  }
  if (const ByteView rest = slice(reading.data, room - sdo_size); !rest.empty()) {
    transfer_ = Transfer{SdoKind::upload_segment, object, {rest.begin(), rest.end()}};
  }
  return sdo_with_value(sdo_response, sdo_command::upload, object, reading.data, room);
}

Bytes SdoServer::start_download(const codec::Sdo& request, std::size_t announced_size) {
  AbortCode refusal = 0;
  if (!request.continues) {
    refusal = objects_->write(request.object, request.data, request.size_given);
  } else if (announced_size > objects::longest_value) {
    refusal = objects::aborts::out_of_memory;
  } else {
    refusal = objects_->read(request.object).abort_code;
    transfer_ = Transfer{SdoKind::download_segment,
                         request.object,
                         {request.data.begin(), request.data.end()},
                         announced_size};
  }
  return refusal != 0 ? abort(request.object, refusal)
                      : sdo_message(sdo_response, sdo_command::download_response, request.object);
}

Bytes SdoServer::upload_segment(Transfer& transfer, std::uint8_t toggle, std::size_t room) {
  constexpr std::size_t least_data = 7;
  const ByteView data = slice(transfer.data, 0, room - coe_header_size - 1);
  const bool is_last = data.size() == transfer.data.size();
  const std::size_t unused = least_data - std::min(data.size(), least_data);
  Writer out = coe_message(sdo_response);
  out.u8(toggle | unused << 1 | (is_last ? codec::sdo_bits::last_segment : 0U));
  out.bytes(data).pad_to(sdo_size);
  transfer.data.erase(transfer.data.begin(),
                      transfer.data.begin() + static_cast<std::ptrdiff_t>(data.size()));
  if (is_last) {
    reset();
  }
  return out.take();
}

Bytes SdoServer::download_segment(Transfer& transfer, const codec::Sdo& request,
                                  std::uint8_t toggle) {
  append(transfer.data, request.data);
  if (transfer.data.size() > transfer.announced_size) {
    return abort(transfer.object, objects::aborts::too_long);
  }
  if (!request.continues) {
    const AbortCode refusal = transfer.data.size() < transfer.announced_size
                                  ? objects::aborts::too_short
                                  : objects_->write(transfer.object, transfer.data);
    if (refusal != 0) {
      return abort(transfer.object, refusal);
    }
    reset();
  }
  return sdo_message(sdo_response, sdo_command::download_segment_response | toggle, {});
}

Bytes SdoServer::abort(ObjectAddress object, AbortCode code) {
  reset();
  return sdo_message(codec::CoeService::sdo_request, sdo_command::abort, object, code);
}

}  // namespace fieldlens::model::ethercat
