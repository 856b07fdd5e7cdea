#include "fieldlens/wire/quick_map.hpp"

#include <catch2/catch.hpp>
#include <random>

#include "fieldlens/wire/uncopied.hpp"

namespace fieldlens {
namespace {

struct CollidingKey {
  int number = 0;

  auto operator<=>(const CollidingKey&) const = default;  // NOLINT(modernize-use-nullptr)
};

std::uint64_t digest_of_key(const CollidingKey& /*key*/) {
  return 7;
}

TEMPLATE_TEST_CASE("a quick map holds what a plain map does", "", int, CollidingKey) {
  QuickMap<TestType, int> quick;
  std::map<TestType, int> plain;
  std::minstd_rand random(1);
  for (int step = 0; step < 5000; ++step) {
    const TestType key{static_cast<int>(random() % 100)};
    if (random() % 200 == 0) {
      quick.erase_if([](int value) { return value % 2 == 0; });
      std::erase_if(plain, [](const auto& entry) { return entry.second % 2 == 0; });
    } else if (random() % 16 == 0) {
      quick.erase(key);
      plain.erase(key);
    } else if (random() % 8 == 0) {
      REQUIRE(quick.add(key, step) == plain.try_emplace(key, step).first->second);
    }
    const int* const found = quick.find(key);
    REQUIRE((found != nullptr ? *found : -1) == (plain.contains(key) ? plain.at(key) : -1));
  }
  CHECK(std::equal(quick.begin(), quick.end(), plain.begin(), plain.end()));
}

TEST_CASE("a quick map's copy does not find the original's values") {
  QuickMap<int, int> original;
  original.add(1, 10);
  REQUIRE(original.find(1) != nullptr);

  const QuickMap<int, int> copy = original;
  QuickMap<int, int> assigned;
  assigned = original;
  *original.find(1) = 11;
  CHECK(*copy.find(1) == 10);
  CHECK(*assigned.find(1) == 10);
}

TEST_CASE("a cache moves with its owner, and is not copied") {
  Uncopied<std::vector<int>> cache;
  cache.push_back(1);
  Uncopied<std::vector<int>> copy = cache;
  CHECK(copy.empty());

  copy.push_back(2);
  copy = cache;
  CHECK(copy.empty());
  copy = std::move(cache);
  CHECK(copy.size() == 1);
}

}  // namespace
}  // namespace fieldlens
