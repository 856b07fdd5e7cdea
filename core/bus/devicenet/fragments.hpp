#pragma once

#include <optional>

#include "fieldlens/wire/reader.hpp"

// Messages of more than eight bytes are cut into fragments, each led by a type and a count.

namespace fieldlens::devicenet {

struct Fragment {
  enum class Type : std::uint8_t { first, middle, last, acknowledge };
  /// As the count of a first fragment: no other follows.
  static constexpr std::uint8_t only = 0x3F;

  Type type{};
  std::uint8_t count = 0;

  bool follows(const Fragment& earlier) const {
    return (earlier.type == Type::first || earlier.type == Type::middle) &&
           (type == Type::middle || type == Type::last) && count == (earlier.count + 1) % 64;
  }
};

Fragment read_fragment(Reader& in);

/// Puts the fragments of one sender together.
class Reassembly {
 public:
  /// Returns the message once it is whole. The view lasts until the next call.
  std::optional<ByteView> add(const Fragment& fragment, ByteView data);

 private:
  Bytes bytes_;
  /// None between messages, and after a fragment was missed.
  std::optional<Fragment> previous_;
};

/// The frames of one I/O connection in one direction.
///
/// Nothing in a frame says whether its first byte is data or leads a fragment: that follows from
/// the connection's size. Where the size was not seen, the first frames decide.
class IoFrames {
 public:
  void expect_size(std::size_t size) { fragmented_ = size > 8; }

  /// Reads one frame. Returns the data of a cycle once it is whole.
  std::optional<ByteView> read(Reader& in);

 private:
  void decide(ByteView frame);

  std::optional<bool> fragmented_;
  /// What the previous frame would be as a fragment, while that is undecided.
  std::optional<Fragment> candidate_;
  Reassembly reassembly_;
};

}  // namespace fieldlens::devicenet
