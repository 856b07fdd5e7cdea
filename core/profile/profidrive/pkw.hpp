#pragma once

#include "fieldlens/profile/profidrive/parameters.hpp"
#include "fieldlens/wire/reader.hpp"

namespace fieldlens::profidrive {

/// The four words of a PKW order or answer: PKE, IND and two of PWE.
struct Pkw {
  /// What is ordered or answered (AK); 0 for nothing.
  std::uint8_t label = 0;
  std::uint16_t pnu = 0;
  /// The high byte of IND. NORD packs the parameter set and the array element into it.
  std::uint8_t subindex = 0;
  /// The low byte of IND.
  std::uint8_t page = 0;
  std::uint32_t value = 0;

  bool operator==(const Pkw&) const = default;
};

namespace pkw_answer {
constexpr std::uint8_t refused = 7;
constexpr std::uint8_t no_right = 8;
}  // namespace pkw_answer

/// An order goes in the output direction, an answer in the input direction.
Pkw read_pkw(Reader& in, Direction direction);

/// Whether `answer` is one that `order` may get.
bool answers(const Pkw& answer, const Pkw& order);

/// Follows a PKW channel. A master repeats its order until the answer shows, and the drive repeats
/// that answer until it has worked out the next. All of that is one access.
class PkwChannel {
 public:
  /// Returns the access that ends because its order is withdrawn.
  std::optional<Access> order(Pkw order, Moment at);
  std::optional<Access> answer(const Pkw& answer, Moment at);
  /// The connection or the capture has ended.
  std::optional<Access> close();

 private:
  std::optional<Access> withdraw();

  Pkw order_;
  Moment ordered_at_;
  bool pending_ = false;
  Pkw answer_;
  Moment answered_at_;
  /// `answer_` has not changed since before the order, so it may belong to an earlier one.
  bool stale_ = false;
};

}  // namespace fieldlens::profidrive
