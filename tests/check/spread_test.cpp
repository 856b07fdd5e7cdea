#include <catch2/catch.hpp>
#include <random>

#include "fieldlens/record/cadence.hpp"

namespace fieldlens {
namespace {

TEST_CASE("each interval is counted in the bin that holds its length") {
  // The second lies on the edge of two bins, and the last beyond them all.
  const std::int64_t cycle = GENERATE(300, 1 << 20, 4'000'000, 100'000'000'000);
  std::minstd_rand random(1);
  Spread spread;
  std::vector<Duration> lengths;
  for (FrameNumber frame = 1; frame <= 500; ++frame) {
    const std::int64_t jitter = static_cast<std::int64_t>(random() % 5) - 2;
    const Duration length((random() % 50 == 0 ? 2 * cycle : cycle) + jitter);
    spread.add({{frame, {}}, {frame + 1, length}});
    spread.add({{frame, length}, {frame + 1, {}}});
    lengths.push_back(length);
  }

  const auto longest = std::max_element(lengths.begin(), lengths.end());
  CHECK(spread.count() == lengths.size());
  CHECK(spread.shortest() == *std::min_element(lengths.begin(), lengths.end()));
  CHECK(spread.longest().length() == *longest);
  CHECK(spread.longest().from.frame == static_cast<FrameNumber>(longest - lengths.begin() + 1));
  for (const Spread::Bin& bin : spread.bins()) {
    const auto is_inside = [&](Duration length) {
      return length >= bin.from && (length < bin.to || cycle > 60'000'000'000);
    };
    CHECK(std::count_if(lengths.begin(), lengths.end(), is_inside) ==
          static_cast<std::ptrdiff_t>(bin.count));
  }
}

}  // namespace
}  // namespace fieldlens
