#pragma once

#include "fieldlens/wire/bytes.hpp"

namespace fieldlens {

/// Puts the low bytes of a number into `to`, which has up to eight.
constexpr void store(std::span<std::uint8_t> to, std::uint64_t value, ByteOrder order) {
  for (std::size_t i = 0; i < to.size() && i < 8; ++i) {
    to[order == ByteOrder::little ? i : to.size() - 1 - i] =
        static_cast<std::uint8_t>(value >> (8 * i));
  }
}

/// Builds a message field by field: the reverse of `Reader`. Numbers are cut to the field's size.
class Writer {
 public:
  Writer& u8(std::uint64_t value) { return number(value, 1, ByteOrder::little); }
  Writer& le16(std::uint64_t value) { return number(value, 2, ByteOrder::little); }
  Writer& le32(std::uint64_t value) { return number(value, 4, ByteOrder::little); }
  Writer& le64(std::uint64_t value) { return number(value, 8, ByteOrder::little); }
  Writer& be16(std::uint64_t value) { return number(value, 2, ByteOrder::big); }
  Writer& be32(std::uint64_t value) { return number(value, 4, ByteOrder::big); }

  Writer& number(std::uint64_t value, std::size_t size, ByteOrder order) {
    zeros(size);
    store(std::span(bytes_).last(size), value, order);
    return *this;
  }
  Writer& bytes(ByteView content) {
    append(bytes_, content);
    return *this;
  }
  Writer& text(std::string_view content) { return bytes(as_bytes(content)); }
  /// Cut or filled to exactly `size` bytes.
  Writer& text(std::string_view content, std::size_t size, char filler = '\0') {
    const std::size_t end = bytes_.size() + size;
    text(content.substr(0, size));
    bytes_.resize(end, static_cast<std::uint8_t>(filler));
    return *this;
  }
  Writer& zeros(std::size_t count) { return pad_to(size() + count); }
  Writer& pad_to(std::size_t least) {
    bytes_.resize(std::max(size(), least));
    return *this;
  }
  Writer& align(std::size_t multiple) { return zeros((multiple - size() % multiple) % multiple); }

  /// Fills in a length or a checksum whose place was written earlier.
  void patch(std::size_t offset, std::uint64_t value, std::size_t size, ByteOrder order) {
    store(std::span(bytes_).subspan(offset, size), value, order);
  }

  std::size_t size() const { return bytes_.size(); }
  ByteView view() const { return bytes_; }
  Bytes take() { return std::move(bytes_); }

 private:
  Bytes bytes_;
};

}  // namespace fieldlens
