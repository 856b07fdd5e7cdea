#include "fieldlens/capture/archive/inflater.hpp"

#include <cstring>

namespace fieldlens::capture {
namespace {

constexpr std::size_t history_size = 32 << 10;
constexpr std::size_t full_window = 3 * history_size;
constexpr std::size_t longest_match = 258;
constexpr std::uint16_t end_of_block = 256;

/// What a length or distance symbol stands for: a base, and so many more bits to add to it.
struct SymbolRange {
  std::uint16_t base;
  std::uint8_t extra_bits;
};

/// After `2 * group` single values, each `group` symbols cover twice as many as those before.
template <std::size_t count>
constexpr std::array<SymbolRange, count> symbol_ranges(std::size_t base, std::size_t group) {
  std::array<SymbolRange, count> ranges{};
  for (std::size_t i = 0; i < count; ++i) {
    const std::size_t extra_bits = std::max<std::size_t>(i / group, 1) - 1;
    ranges[i] = {static_cast<std::uint16_t>(base), static_cast<std::uint8_t>(extra_bits)};
    base += std::size_t{1} << extra_bits;
  }
  return ranges;
}

constexpr auto match_distances = symbol_ranges<30>(1, 2);
constexpr auto match_lengths = [] {
  auto ranges = symbol_ranges<29>(3, 4);
  ranges.back() = {longest_match, 0};
  return ranges;
}();

constexpr std::uint32_t reversed_bits(std::uint32_t code, int length) {
  std::uint32_t reversed = 0;
  for (int i = 0; i < length; ++i) {
    reversed = reversed << 1 | (code >> i & 1);
  }
  return reversed;
}

}  // namespace

inline void Inflater::Bits::refill(ByteView& input) {
  const std::size_t size = std::min<std::size_t>((63 - count) / 8, input.size());
  const std::uint64_t next = input.size() >= 8 ? load(input.first<8>(), ByteOrder::little)
                                               : load(input, ByteOrder::little);
  buffer |= (next & ((std::uint64_t{1} << (8 * size)) - 1)) << count;
  count += static_cast<int>(8 * size);
  input = input.subspan(size);
}

inline std::uint32_t Inflater::Bits::take(int size) {
  const auto value = static_cast<std::uint32_t>(buffer & ((std::uint64_t{1} << size) - 1));
  buffer >>= size;
  count -= size;
  return value;
}

bool Inflater::HuffmanCode::assign(ByteView lengths) {
  quick_ = {};
  codes_of_length_ = {};
  std::uint32_t code = 0;
  std::size_t assigned = 0;
  for (int length = 1; length <= longest_code; ++length, code <<= 1) {
    for (std::size_t symbol = 0; symbol < lengths.size(); ++symbol) {
      if (lengths[symbol] != length) {
        continue;
      }
      if (code >> length != 0) {
        return false;
      }
      ++codes_of_length_[length];
      symbols_in_code_order_[assigned++] = static_cast<std::uint16_t>(symbol);
      for (std::size_t i = reversed_bits(code++, length); length <= quick_bits && i < quick_.size();
           i += std::size_t{1} << length) {
        quick_[i] = static_cast<std::uint16_t>(symbol << 4 | length);
      }
    }
  }
  return true;
}

inline std::uint16_t Inflater::HuffmanCode::decode(Bits& bits) const {
  if (const std::uint16_t entry = quick_[bits.buffer % quick_.size()]; entry != 0) {
    bits.take(entry & 15);
    return entry >> 4;
  }
  // Codes of one length are consecutive numbers, so the rank among them finds the symbol.
  std::size_t rank = 0;
  std::size_t shorter_codes = 0;
  for (int length = 1; length <= longest_code; ++length) {
    rank = rank << 1 | bits.take(1);
    if (rank < codes_of_length_[length]) {
      return symbols_in_code_order_[shorter_codes + rank];
    }
    rank -= codes_of_length_[length];
    shorter_codes += codes_of_length_[length];
  }
  return no_symbol;
}

ByteView Inflater::feed(ByteView input, const Receiver& receive) {
  const ByteView whole = input;
  window_.resize(full_window + longest_match);
  while (!ended() && !failed()) {
    if (written_ >= full_window) {
      deliver(receive);
    } else if (step_ == Step::stored_bytes) {
      if (input.empty() && stored_left_ > 0) {
        break;
      }
      copy_stored(input);
    } else {
      bits_.refill(input);
      Bits bits = bits_;
      read_step(bits);
      if (bits.count < 0) {
        break;
      }
      bits_ = bits;
      if (step_ == Step::stored_bytes || ended()) {
        // What follows is bytes again. Those read ahead came with this call: earlier ones were all
        // needed by the step that waited for more.
        input = whole.last(std::min(whole.size(), input.size() + bits_.count / 8));
        bits_ = {};
      }
    }
  }
  deliver(receive);
  return ended() ? input : ByteView();
}

void Inflater::deliver(const Receiver& receive) {
  if (written_ > delivered_ && !receive(slice(window_, delivered_, written_ - delivered_))) {
    step_ = Step::failed;
  }
  if (written_ >= full_window) {
    std::memmove(window_.data(), &window_[written_ - history_size], history_size);
    written_ = history_size;
  }
  delivered_ = written_;
}

inline void Inflater::read_step(Bits& bits) {
  if (step_ == Step::symbols) {
    read_symbol(bits);
  } else if (step_ == Step::code_lengths) {
    read_code_length(bits);
  } else if (step_ == Step::length_code) {
    read_length_code(bits);
  } else if (step_ == Step::code_counts) {
    read_code_counts(bits);
  } else if (step_ == Step::stored_header) {
    read_stored_header(bits);
  } else {
    read_block_header(bits);
  }
}

void Inflater::read_block_header(Bits& bits) {
  constexpr std::array next_steps{Step::stored_header, Step::symbols, Step::code_counts,
                                  Step::failed};
  const bool last = bits.take(1) != 0;
  const Step next = next_steps[bits.take(2)];
  if (bits.count < 0) {
    return;
  }
  last_block_ = last;
  step_ = next;
  if (next == Step::symbols) {  // With the fixed codes.
    literal_count_ = 288;
    distance_count_ = 32;
    lengths_.fill(8);
    std::fill(lengths_.begin() + 144, lengths_.begin() + 256, 9);
    std::fill(lengths_.begin() + 256, lengths_.begin() + 280, 7);
    std::fill(lengths_.begin() + 288, lengths_.end(), 5);
    assign_codes();
  }
}

void Inflater::read_stored_header(Bits& bits) {
  bits.take(bits.count % 8);
  const std::uint32_t size = bits.take(16);
  const std::uint32_t complement = bits.take(16);
  if (bits.count >= 0) {
    stored_left_ = size;
    step_ = (size ^ complement) == 0xFFFF ? Step::stored_bytes : Step::failed;
  }
}

void Inflater::copy_stored(ByteView& input) {
  const ByteView part = slice(input, 0, std::min(stored_left_, full_window - written_));
  std::copy(part.begin(), part.end(), window_.begin() + written_);
  written_ += part.size();
  stored_left_ -= part.size();
  input = input.subspan(part.size());
  if (stored_left_ == 0) {
    end_block();
  }
}

void Inflater::read_code_counts(Bits& bits) {
  literal_count_ = 257 + bits.take(5);
  distance_count_ = 1 + bits.take(5);
  length_code_count_ = 4 + bits.take(4);
  if (bits.count >= 0) {
    lengths_ = {};
    lengths_read_ = 0;
    step_ = Step::length_code;
  }
}

void Inflater::read_length_code(Bits& bits) {
  constexpr std::array<std::uint8_t, 19> order{16, 17, 18, 0, 8,  7, 9,  6, 10, 5,
                                               11, 4,  12, 3, 13, 2, 14, 1, 15};
  const std::uint32_t length = bits.take(3);
  if (bits.count < 0) {
    return;
  }
  lengths_[order[lengths_read_++]] = static_cast<std::uint8_t>(length);
  if (lengths_read_ == length_code_count_) {
    lengths_read_ = 0;
    const bool valid = length_code_.assign(slice(lengths_, 0, order.size()));
    step_ = valid ? Step::code_lengths : Step::failed;
  }
}

void Inflater::read_code_length(Bits& bits) {
  constexpr std::uint16_t repeat_previous = 16;
  constexpr std::array<SymbolRange, 3> repeats{{{3, 2}, {3, 3}, {11, 7}}};
  const std::uint16_t symbol = length_code_.decode(bits);
  std::size_t count = 1;
  if (symbol >= repeat_previous && symbol != HuffmanCode::no_symbol) {
    const SymbolRange range = repeats[symbol - repeat_previous];
    count = range.base + bits.take(range.extra_bits);
  }
  if (bits.count < 0) {
    return;
  }
  const std::size_t total = literal_count_ + distance_count_;
  if (symbol == HuffmanCode::no_symbol || lengths_read_ + count > total ||
      (symbol == repeat_previous && lengths_read_ == 0)) {
    step_ = Step::failed;
    return;
  }
  auto length = static_cast<std::uint8_t>(symbol < repeat_previous ? symbol : 0);
  if (symbol == repeat_previous) {
    length = lengths_[lengths_read_ - 1];
  }
  std::fill_n(lengths_.begin() + lengths_read_, count, length);
  lengths_read_ += count;
  if (lengths_read_ == total) {
    assign_codes();
  }
}

void Inflater::assign_codes() {
  const bool valid = literal_code_.assign(slice(lengths_, 0, literal_count_)) &&
                     distance_code_.assign(slice(lengths_, literal_count_, distance_count_));
  step_ = valid ? Step::symbols : Step::failed;
}

inline void Inflater::read_symbol(Bits& bits) {
  const auto read_range = [&bits](std::span<const SymbolRange> ranges, std::size_t index) {
    return index < ranges.size() ? ranges[index].base + bits.take(ranges[index].extra_bits) : 0;
  };
  const std::uint16_t symbol = literal_code_.decode(bits);
  const bool match = symbol > end_of_block;
  const std::size_t length = match ? read_range(match_lengths, symbol - end_of_block - 1) : 0;
  const std::size_t distance = match ? read_range(match_distances, distance_code_.decode(bits)) : 0;
  if (bits.count < 0) {
    return;
  }
  std::uint8_t* const to = window_.data() + written_;
  if (symbol < end_of_block) {
    *to = static_cast<std::uint8_t>(symbol);
    ++written_;
  } else if (symbol == end_of_block) {
    end_block();
  } else if (length == 0 || distance == 0 || distance > written_) {
    step_ = Step::failed;
  } else {
    // A match may overlap its own output. Each copy then doubles what the next can take.
    for (std::size_t copied = 0; copied < length;) {
      const std::size_t size = std::min(distance + copied, length - copied);
      std::memcpy(to + copied, to - distance, size);
      copied += size;
    }
    written_ += length;
  }
}

}  // namespace fieldlens::capture
