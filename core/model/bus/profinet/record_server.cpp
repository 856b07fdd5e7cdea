#include "fieldlens/model/bus/profinet/record_server.hpp"

#include "fieldlens/model/bus/profinet/blocks.hpp"
#include "fieldlens/profile/profidrive/base_mode.hpp"

namespace fieldlens::model::profinet {
namespace {

using pi::RecordError;

constexpr std::uint16_t first_standard_index = 0x8000;

pn::Status record_status(Failed what, RecordError error) {
  constexpr std::uint32_t record_decode = 0x80'0000;
  const std::uint32_t code = static_cast<std::uint8_t>(error);
  return status_of(what, code != 0 ? record_decode | code << 8 : 0);
}

bool reaches_parameters(std::uint16_t index) {
  return index < first_standard_index || profidrive::is_parameter_record(index);
}

}  // namespace

RecordError RecordServer::check_address(const pn::RecordHeader& header) const {
  constexpr std::uint16_t first_of_slot = 0xC000;
  constexpr std::uint16_t first_of_connection = 0xE000;
  const Assembly& assembly = backplane_->assembly();
  const pn::Subslot& address = header.address;
  if (header.index >= first_of_connection || assembly.find(address) != nullptr) {
    return RecordError::none;
  }
  const Submodule* neighbour = assembly.first_in(address.slot);
  if (neighbour != nullptr && neighbour->address.api != address.api) {
    return RecordError::invalid_area;
  }
  return neighbour != nullptr && header.index >= first_of_slot ? RecordError::none
                                                               : RecordError::invalid_slot;
}

Reply RecordServer::read(pn::RecordHeader header, Duration now) {
  pi::RecordResult result{check_address(header)};
  if (result.error == RecordError::none) {
    result = reaches_parameters(header.index)
                 ? parameters_.read(header.address.slot, header.index, now)
                 : backplane_->read(header.address, header.index, now);
  }
  const ByteView data = slice(result.data, 0, header.length);
  header.length = static_cast<std::uint32_t>(data.size());
  header.status = {};
  Reply reply{record_status(Failed::read, result.error),
              record_header(pn::BlockType::read_response, header)};
  append(reply.blocks, data);
  return reply;
}

Reply RecordServer::write_one(pn::RecordHeader header, ByteView data, bool is_starting,
                              Duration now) {
  RecordError error =
      data.size() < header.length ? RecordError::wrong_length : check_address(header);
  data = slice(data, 0, header.length);
  if (error == RecordError::none && reaches_parameters(header.index)) {
    error = parameters_.write(header.address.slot, header.index, data,
                              backplane_->drive().ready_at(now));
    error = is_starting && error == RecordError::invalid_index ? RecordError::none : error;
  } else if (error == RecordError::none) {
    error = backplane_->write(header.address, header.index, data);
  }
  header.status = record_status(Failed::write, error);
  return {header.status, record_header(pn::BlockType::write_response, header)};
}

Reply RecordServer::write(pn::RecordHeader header, ByteView data, bool is_starting, Duration now) {
  if (header.index != pn::record_index::multiple_write) {
    return write_one(header, data, is_starting, now);
  }
  Bytes results;
  header.status = {};
  for (Reader in(slice(data, 0, header.length)); !in.empty();) {
    const std::optional<pn::RecordHeader> part = pn::read_record_header(in);
    if (!part) {
      header.status = record_status(Failed::write, RecordError::wrong_length);
      break;
    }
    const Reply result = write_one(*part, in.rest(), is_starting, now);
    append(results, result.blocks);
    header.status = header.status.ok() ? result.status : header.status;
    const std::size_t size = std::min<std::size_t>(part->length, in.remaining());
    in.skip(std::min((size + 3) / 4 * 4, in.remaining()));
  }
  header.length = static_cast<std::uint32_t>(results.size());
  Reply reply{header.status, record_header(pn::BlockType::write_response, header)};
  append(reply.blocks, results);
  return reply;
}

}  // namespace fieldlens::model::profinet
