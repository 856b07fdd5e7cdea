#include "fieldlens/capture/archive/inflater.hpp"

#include <random>

#include "python.hpp"
#include "reading.hpp"

namespace fieldlens::test {
namespace {

using capture::Inflater;

/// Noise, runs, skewed symbols that get long codes, and matches from near and far.
Bytes varied_bytes() {
  std::minstd_rand random(1);
  Bytes bytes;
  while (bytes.size() < 110'000) {
    for (int i = 0; i < 100; ++i) {
      bytes.push_back(static_cast<std::uint8_t>(random() >> (15 + random() % 16)));
    }
    bytes.insert(bytes.end(), random() % 600, bytes.back());
    const std::size_t distance = 1 + random() % std::min<std::size_t>(bytes.size(), 32'500);
    for (std::size_t i = random() % 300; i > 0; --i) {
      bytes.push_back(bytes[bytes.size() - distance]);
    }
  }
  return bytes;
}

struct Inflated {
  Bytes output;
  Bytes after_end;
  Inflater inflater;
};

Inflated inflate(ByteView stream, std::size_t chunk_size) {
  Inflated result;
  for (; !stream.empty(); stream = slice(stream, chunk_size)) {
    append(result.after_end, result.inflater.feed(slice(stream, 0, chunk_size), [&](ByteView part) {
      append(result.output, part);
      return true;
    }));
  }
  return result;
}

TEST_CASE("the inflater undoes every kind of block that zlib makes, from chunks of any size") {
  const Bytes original = varied_bytes();
  const std::string setting = GENERATE("0, 8, -15", "1, 8, -15", "9, 8, -15, 1",
                                       "6, 8, -15, 8, zlib.Z_FIXED", "6, 8, -15, 8, zlib.Z_RLE");
  const Bytes stream = python("import zlib\nz = zlib.compressobj(" + setting + R"()
out(z.compress(data[:999]) + z.flush(zlib.Z_SYNC_FLUSH) + z.compress(data[999:]) + z.flush())
out(b'the trailer'))",
                              original);
  for (const std::size_t chunk_size : {std::size_t{1}, std::size_t{13}, SIZE_MAX}) {
    CAPTURE(setting, chunk_size);
    const Inflated result = inflate(stream, chunk_size);
    CHECK(result.inflater.ended());
    CHECK(same_bytes(result.output, original));
    CHECK(as_text(result.after_end) == "the trailer");
  }
}

TEST_CASE("the inflater fails on what DEFLATE forbids") {
  const char* stream = GENERATE("07",                  // Block type 3.
                                "01 0100 0000",        // A stored length without its complement.
                                "03 02 00",            // A match before the start.
                                "05 00 92 04 00 00");  // Four codes of one bit.
  CHECK(inflate(from_hex(stream), SIZE_MAX).inflater.failed());
}

TEST_CASE("with a bit flipped anywhere, chunking still changes nothing") {
  const Bytes stream =
      python("import zlib\nout(zlib.compress(data)[2:])", slice(varied_bytes(), 0, 1500));
  for (std::size_t bit = 0; bit < 8 * stream.size(); bit += 23) {
    Bytes damaged = stream;
    damaged[bit / 8] ^= static_cast<std::uint8_t>(1 << bit % 8);
    const Inflated whole = inflate(damaged, SIZE_MAX);
    const Inflated pieces = inflate(damaged, 3);
    REQUIRE((whole.output == pieces.output && whole.inflater.failed() == pieces.inflater.failed()));
  }
}

}  // namespace
}  // namespace fieldlens::test
