#include <catch2/catch.hpp>

#include "model/dictionary_model/rig.hpp"

namespace fieldlens::test {
namespace {

TEST_CASE("every model starts, runs and stops") {
  CHECK(check_healthy_runs("ethercat") == Strings{});
}

TEST_CASE("every planted fault is the first finding") {
  CHECK(check_planted_faults("ethercat") == Strings{});
}

TEST_CASE("a line of slaves runs, with either profile and several axes") {
  CHECK(drives_that_run("ethercat", {{{"abb-reca-01"}},
                                     {{.model = "abb-reca-01", .profile = "abb-drives"}},
                                     {{.model = "nord-sk550p", .axes = 3}},
                                     {{"cia402"}}}) == 6);
}

}  // namespace
}  // namespace fieldlens::test
