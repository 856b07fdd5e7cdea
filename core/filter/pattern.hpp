#pragma once

#include <bitset>
#include <cstdint>
#include <string_view>
#include <vector>

#include "fieldlens/wire/result.hpp"

namespace fieldlens::filter {

/// A regular expression over bytes, which ignores case unless it begins with "(?-i)".
///
/// All ways to match advance together (Thompson's construction), so a search costs at most the
/// text's length times the pattern's. That rules out back-references and look-around.
class Pattern {
 public:
  using ByteSet = std::bitset<256>;

  struct Step {
    enum class Kind : std::uint8_t { byte, fork, jump, text_start, text_end };
    Kind kind{};
    /// Where a jump goes, or a fork beside the next step, counted from this one.
    int distance = 0;
    ByteSet accepted;
  };

  /// An error continues "this regular expression".
  static Result<Pattern> compile(std::string_view source);

  bool found_in(std::string_view text) const;

 private:
  /// To get past the last one is to match.
  std::vector<Step> steps_;
};

}  // namespace fieldlens::filter
