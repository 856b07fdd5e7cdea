#include "support/simulation.hpp"

#include <catch2/catch.hpp>

namespace fieldlens::test {
namespace {

TEST_CASE("every model on Modbus starts, runs and stops") {
  CHECK(check_healthy_runs("modbus") == Strings{});
}

TEST_CASE("every fault planted on Modbus is the first finding") {
  CHECK(check_planted_faults("modbus") == Strings{});
}

}  // namespace
}  // namespace fieldlens::test
