#include "fieldlens/capture/can/blf.hpp"

#include "fieldlens/capture/archive/inflater.hpp"

namespace fieldlens::capture {
namespace {

constexpr std::string_view object_mark = "LOBJ";
constexpr std::size_t base_header_size = 16;
constexpr std::uint32_t container_type = 10;

void set_blf_id(std::uint32_t id, bool remote, LoggedCanFrame& frame) {
  frame.set_id(id, (id & socketcan::extended_flag) != 0);
  frame.id |= remote ? socketcan::remote_flag : 0;
}

/// An object may end before the bytes that it claims. Vector's tools show those as zeros.
void set_blf_data(ByteView data, LoggedCanFrame& frame) {
  data = slice(data, 0, frame.length);
  std::copy(data.begin(), data.end(), frame.data.begin());
}

void read_blf_message(Reader& in, LoggedCanFrame& frame) {
  constexpr std::uint8_t remote_flag = 0x80;
  frame.channel = std::to_string(in.le16());
  const std::uint8_t flags = in.u8();
  frame.set_length_code(in.u8());
  set_blf_id(in.le32(), (flags & remote_flag) != 0, frame);
  set_blf_data(in.rest(), frame);
}

void read_blf_fd_message(Reader& in, LoggedCanFrame& frame) {
  constexpr std::uint8_t fd_flag = 0x01;
  read_blf_message(in, frame);
  in.skip(5);  // Duration and bit count.
  frame.fd = (in.u8() & fd_flag) != 0;
  const std::uint8_t length = std::min(in.u8(), socketcan::fd_data_size);
  frame.length = (frame.id & socketcan::remote_flag) != 0 ? frame.length : length;
  in.skip(5);
  set_blf_data(in.rest(), frame);
}

void read_blf_fd_message_64(Reader& in, LoggedCanFrame& frame) {
  constexpr std::uint32_t remote_flag = 0x0010;
  constexpr std::uint32_t fd_flag = 0x1000;
  frame.channel = std::to_string(in.u8());
  frame.set_length_code(in.u8());
  const std::uint8_t length = std::min(in.u8(), socketcan::fd_data_size);
  in.skip(1);
  const std::uint32_t id = in.le32();
  in.skip(4);
  const std::uint32_t flags = in.le32();
  in.skip(24);  // Bit timing, direction and CRC.
  set_blf_id(id, (flags & remote_flag) != 0, frame);
  frame.fd = (flags & fd_flag) != 0;
  frame.length = (flags & remote_flag) != 0 ? frame.length : length;
  set_blf_data(in.rest(), frame);
}

template <std::size_t channel_size>
void read_blf_error(Reader& in, LoggedCanFrame& frame) {
  frame.channel = std::to_string(in.number(channel_size, ByteOrder::little));
  frame.set_trouble(can_trouble::bus_error);
}

struct BlfObjectKind {
  std::uint32_t type;
  void (*read)(Reader& in, LoggedCanFrame& frame);
};

constexpr auto blf_object_kinds = std::to_array<BlfObjectKind>({
    {1, read_blf_message},          // CAN_MESSAGE
    {86, read_blf_message},         // CAN_MESSAGE2
    {100, read_blf_fd_message},     // CAN_FD_MESSAGE
    {101, read_blf_fd_message_64},  // CAN_FD_MESSAGE_64
    {2, read_blf_error<2>},         // CAN_ERROR
    {73, read_blf_error<2>},        // CAN_ERROR_EXT
    {104, read_blf_error<1>},       // CAN_FD_ERROR_64
});

/// Both versions of the object header have their flags and time in the same place.
Duration blf_time(ByteView object) {
  constexpr std::uint32_t tens_of_microseconds = 1;
  Reader in(slice(object, base_header_size));
  const std::uint64_t per_second = in.le32() == tens_of_microseconds ? 100'000 : 1'000'000'000;
  in.skip(4);
  const std::uint64_t ticks = in.le64();
  return time_stamp(ticks / per_second, ticks % per_second * (1'000'000'000 / per_second));
}

}  // namespace

std::size_t BlfObjects::read_block(ByteView bytes, Output& out) {
  for (std::size_t i = 0; i < object_mark.size(); ++i) {
    if (i == bytes.size()) {
      return i + 1;
    }
    if (as_text(bytes)[i] != object_mark[i]) {
      return pass_over(i + 1, out);
    }
  }
  if (bytes.size() < base_header_size) {
    return base_header_size;
  }
  Reader in(bytes.subspan(8));
  const std::uint32_t size = in.le32();
  if (size < base_header_size || size > largest_record) {
    return pass_over(base_header_size, out);
  }
  if (size <= bytes.size()) {
    passed_over_ = 0;
    read_object(in.le32(), bytes.first(size), out);
  }
  return size;
}

/// Writers differ in how they pad objects, so the next one is found by its mark.
std::size_t BlfObjects::pass_over(std::size_t size, Output& out) {
  constexpr std::size_t most_padding = 7;
  if (passed_over_ <= most_padding && passed_over_ + size > most_padding) {
    skip_block(out, "no BLF object starts here; reading goes on at the next one");
  }
  passed_over_ = std::min(passed_over_ + size, most_padding + 1);
  return size;
}

void BlfObjects::read_object(std::uint32_t type, ByteView object, Output& out) {
  for (const BlfObjectKind& kind : blf_object_kinds) {
    if (kind.type == type) {
      const std::size_t header_size = Reader(object.subspan(4)).le16();
      Reader in(slice(object, header_size));
      LoggedCanFrame frame;
      kind.read(in, frame);
      if (in.ok()) {
        channels_.emit(frame, blf_time(object), out);
      } else {
        skip_block(out, fmt::format("a BLF object of type {} is too short", type));
      }
    }
  }
}

bool BlfReader::recognises(ByteView head) {
  return as_text(head).starts_with("LOGG") && Reader(slice(head, 4)).le32() < 4096;
}

std::size_t BlfReader::read_block(ByteView bytes, Output& out) {
  if (saw_header_) {
    return BlfObjects::read_block(bytes, out);
  }
  const std::size_t size = std::max<std::size_t>(Reader(slice(bytes, 4)).le32(), 8);
  saw_header_ = size <= bytes.size();
  return size;
}

void BlfReader::read_object(std::uint32_t type, ByteView object, Output& out) {
  constexpr std::uint16_t uncompressed = 0;
  constexpr std::size_t zlib_header_size = 2;
  if (type != container_type) {
    return BlfObjects::read_object(type, object, out);
  }
  const ByteView data = slice(object, 2 * base_header_size);
  if (Reader(slice(object, base_header_size)).le16() == uncompressed) {
    return content_.feed(data, out);
  }
  // Nothing of a container is used until all of it has proved sound.
  Bytes unpacked;
  Inflater inflater;
  const ByteView trailer = inflater.feed(slice(data, zlib_header_size), [&](ByteView bytes) {
    append(unpacked, bytes);
    return out.admit_unpacked(bytes.size()) && unpacked.size() <= largest_record;
  });
  if (inflater.ended() && Reader(trailer).be32() == adler32(unpacked)) {
    content_.feed(unpacked, out);
  } else {
    skip_block(out, out.unpacking_failure());
    content_.drop_partial_block();
  }
}

void BlfReader::finish(Output& out) {
  BlfObjects::finish(out);
  content_.finish(out);
}

}  // namespace fieldlens::capture
