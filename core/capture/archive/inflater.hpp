#pragma once

#include <array>
#include <functional>
#include <string_view>

#include "fieldlens/wire/bytes.hpp"

namespace fieldlens::capture {

/// Unpacks a DEFLATE stream (RFC 1951) from chunks that may be cut anywhere.
///
/// It is here because zlib's sources are not packaged for the WebAssembly build, and because a
/// checkpoint needs a plain value: a copy resumes where the original stood.
class Inflater {
 public:
  /// Returns false to have no more.
  using Receiver = std::function<bool(ByteView)>;

  /// Hands over all that the input so far unpacks to. Returns what follows the end of the stream.
  ByteView feed(ByteView input, const Receiver& receive);

  bool ended() const { return step_ == Step::ended; }
  /// Whether the stream was damaged, or the receiver wanted no more.
  bool failed() const { return step_ == Step::failed; }

 private:
  enum class Step : std::uint8_t {
    block_header,
    stored_header,
    stored_bytes,
    code_counts,
    length_code,
    code_lengths,
    symbols,
    ended,
    failed,
  };

  /// Input that is not used yet. Taking more than there is makes `count` negative.
  struct Bits {
    std::uint64_t buffer = 0;
    int count = 0;

    void refill(ByteView& input);
    std::uint32_t take(int size);
  };

  class HuffmanCode {
   public:
    static constexpr std::uint16_t no_symbol = 0xFFFF;

    /// Fails if there are more codes of some length than can be told apart.
    bool assign(ByteView lengths);
    std::uint16_t decode(Bits& bits) const;

   private:
    static constexpr int longest_code = 15;
    static constexpr int quick_bits = 10;

    /// By the next bits of input: the symbol times 16 plus its code's length, or zero if longer.
    std::array<std::uint16_t, 1 << quick_bits> quick_{};
    std::array<std::uint16_t, longest_code + 1> codes_of_length_{};
    std::array<std::uint16_t, 288> symbols_in_code_order_{};
  };

  // Each step needs at most 56 bits. It changes nothing unless they were all there.
  void read_step(Bits& bits);
  void read_block_header(Bits& bits);
  void read_stored_header(Bits& bits);
  void read_code_counts(Bits& bits);
  void read_length_code(Bits& bits);
  void read_code_length(Bits& bits);
  void read_symbol(Bits& bits);

  void assign_codes();
  void copy_stored(ByteView& input);
  void end_block() { step_ = last_block_ ? Step::ended : Step::block_header; }
  void deliver(const Receiver& receive);

  Step step_ = Step::block_header;
  Bits bits_;
  bool last_block_ = false;
  std::size_t stored_left_ = 0;

  std::size_t literal_count_ = 0;
  std::size_t distance_count_ = 0;
  std::size_t length_code_count_ = 0;
  std::size_t lengths_read_ = 0;
  std::array<std::uint8_t, 320> lengths_{};
  HuffmanCode length_code_;
  HuffmanCode literal_code_;
  HuffmanCode distance_code_;

  /// Output up to `written_`: history for matches to refer to, then what is not delivered yet.
  Bytes window_;
  std::size_t written_ = 0;
  std::size_t delivered_ = 0;
};

}  // namespace fieldlens::capture
