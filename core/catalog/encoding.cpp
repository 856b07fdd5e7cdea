#include "fieldlens/catalog/encoding.hpp"

#include <array>
#include <optional>
#include <utility>

namespace fieldlens::catalog {
namespace {

constexpr char32_t replacement_character = 0xFFFD;

/// Where Windows-1252 differs from Latin-1: the bytes from 0x80 on.
constexpr std::u16string_view windows_1252 =
    u"€\uFFFD‚ƒ„…†‡ˆ‰Š‹Œ\uFFFDŽ\uFFFD\uFFFD‘’“”•–—˜™š›œ\uFFFDžŸ";

class Utf8Writer {
 public:
  void put(char32_t character) {
    constexpr char32_t byte_order_mark = 0xFEFF;
    constexpr char32_t end_of_dos_file = 0x1A;
    const bool ends_line_twice = std::exchange(previous_, character) == '\r' && character == '\n';
    if (ends_line_twice || character == 0 || character == byte_order_mark ||
        character == end_of_dos_file) {
      return;
    }
    constexpr char32_t no_break_space = 0xA0;
    character = character == no_break_space ? ' ' : character;
    if (character < 0x80) {
      text_ += character == '\r' ? '\n' : static_cast<char>(character);
      return;
    }
    if (character > 0x10FFFF || (character >= 0xD800 && character <= 0xDFFF)) {
      character = replacement_character;
    }
    const int further = 1 + (character >= 0x800 ? 1 : 0) + (character >= 0x10000 ? 1 : 0);
    text_ += static_cast<char>((0xFF80U >> further & 0xFF) | character >> (6 * further));
    for (int shift = 6 * (further - 1); shift >= 0; shift -= 6) {
      text_ += static_cast<char>(0x80 | (character >> shift & 0x3F));
    }
  }

  std::string take() { return std::move(text_); }

 private:
  std::string text_;
  char32_t previous_ = 0;
};

struct WideEncoding {
  std::size_t width;
  ByteOrder order;
};

/// Every description starts with a byte-order mark or two ASCII characters.
std::optional<WideEncoding> wide_encoding_of(ByteView content) {
  for (const std::size_t width : {4U, 2U}) {
    for (const ByteOrder order : {ByteOrder::little, ByteOrder::big}) {
      const std::uint64_t first = load(slice(content, 0, width), order);
      const std::uint64_t second = load(slice(content, width, width), order);
      if (content.size() >= 2 * width && (first == 0xFEFF || (first < 0x80 && second < 0x80))) {
        return WideEncoding{width, order};
      }
    }
  }
  return std::nullopt;
}

void decode_wide(ByteView content, WideEncoding encoding, Utf8Writer& out) {
  const auto unit_at = [&](std::size_t offset) {
    return static_cast<char32_t>(load(slice(content, offset, encoding.width), encoding.order));
  };
  for (std::size_t offset = 0; offset < content.size(); offset += encoding.width) {
    char32_t character = unit_at(offset);
    const char32_t next = unit_at(offset + encoding.width);
    if (character >> 10 == 0xD800 >> 10 && next >> 10 == 0xDC00 >> 10) {
      character = 0x10000 + ((character & 0x3FF) << 10 | (next & 0x3FF));
      offset += encoding.width;
    }
    out.put(character);
  }
}

/// Writes the first character, and returns how many bytes it has.
std::size_t decode_narrow(ByteView rest, Utf8Writer& out) {
  const std::uint8_t lead = rest[0];
  const std::size_t size = 2U + (lead >= 0xE0 ? 1 : 0) + (lead >= 0xF0 ? 1 : 0);
  const ByteView tail = slice(rest, 1, size - 1);
  const auto continues = [](std::uint8_t byte) { return (byte & 0xC0) == 0x80; };
  if (lead < 0xC2 || lead > 0xF4 || tail.size() != size - 1 ||
      !std::all_of(tail.begin(), tail.end(), continues)) {
    out.put(lead >= 0x80 && lead < 0xA0 ? windows_1252[lead - 0x80] : lead);
    return 1;
  }
  char32_t character = lead & (0x7FU >> size);
  for (const std::uint8_t byte : tail) {
    character = character << 6 | (byte & 0x3FU);
  }
  out.put(character);
  return size;
}

}  // namespace

DecodedText decode_text(ByteView content) {
  Utf8Writer out;
  if (const std::optional<WideEncoding> encoding = wide_encoding_of(content)) {
    decode_wide(content, *encoding, out);
    return {out.take()};
  }
  bool is_legacy = false;
  for (std::size_t offset = 0; offset < content.size();) {
    if (content[offset] < 0x80) [[likely]] {
      out.put(content[offset++]);
    } else {
      const std::size_t size = decode_narrow(content.subspan(offset), out);
      is_legacy |= size == 1;
      offset += size;
    }
  }
  return {out.take(), is_legacy};
}

}  // namespace fieldlens::catalog
