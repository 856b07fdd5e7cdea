#include <catch2/catch.hpp>

#include "line.hpp"

using namespace fieldlens;
using namespace fieldlens::test;

namespace {

struct DriveLine : Line {
  /// Takes the drive from inhibited to running at a reference of 0x2000.
  void start_drive(std::string_view before, std::string_view after) {
    for (const auto& [outputs, inputs] : {std::pair{"0400 2000", "0240 0000"},
                                          {"047E 2000", "0231 0000"},
                                          {"047F 2000", "0337 2000"}}) {
      exchange(fmt::format("{} {} {}", before, outputs, after),
               fmt::format("{} {} {}", before, inputs, after), 4);
    }
  }
};

constexpr std::string_view idle_pkw = "0000 0000 0000 0000";
constexpr std::string_view four_words = "0001 0002 0003 0004";

DriveReport drive_of(const Analysis& analysis) {
  const std::optional<DriveReport>& drive = analysis.device("profibus/3").drive;
  REQUIRE(drive);
  return drive.value_or(DriveReport{});
}

double speed_of(const Analysis& analysis) {
  const std::vector<double> values = analysis.signal("profibus/3", "speed_actual");
  return values.empty() ? -1 : values.back();
}

}  // namespace

TEST_CASE_METHOD(DriveLine,
                 "The FPBA-01's reference scales as the profile that is known or assumed") {
  ident = "0959";
  SECTION("a PPO leaves it open") {
    start_up("F1");
    start_drive("", "");
    const Analysis result = analysis();
    CHECK(drive_of(result).profile->id == "abb-drives");
    CHECK_THAT(drive_of(result).note, Catch::Contains("51.05"));
    CHECK(speed_of(result) == Approx(40.96));
  }
  SECTION("a standard telegram implies PROFIdrive") {
    start_up("C3 C1 C1 FD 00 01");
    start_drive("", "");
    const Analysis result = analysis();
    CHECK(drive_of(result).profile->id == "profidrive");
    CHECK(drive_of(result).origin != Origin::inferred);
    CHECK(speed_of(result) == Approx(50));
  }
  SECTION("PNU 930 settles it") {
    start_up("F3 F1");
    exchange("13A2 0000 0000 0000 0400 0000", "13A2 0000 0000 0001 0240 0000");
    start_drive(idle_pkw, "");
    const Analysis result = analysis();
    CHECK(drive_of(result).profile->id == "profidrive");
    CHECK(speed_of(result) == Approx(50));
  }
}

TEST_CASE_METHOD(DriveLine, "Without a start-up, the data shows whether a PKW part leads") {
  const Strings devices = GENERATE(Strings{}, Strings{"3=abb-fpba-01"});
  const bool has_pkw = GENERATE(true, false);
  const std::string_view more = GENERATE(std::string_view{}, four_words);
  CAPTURE(devices, has_pkw, more);
  start_drive(has_pkw ? idle_pkw : "", fmt::format("{} {}", has_pkw ? "" : four_words, more));
  if (has_pkw) {
    exchange(fmt::format("1396 0000 0000 0000 047F 2000 {}", more),
             fmt::format("1396 0000 0000 0003 0337 2000 {}", more));
  }

  const Analysis result = analysis(devices);
  CHECK(result.codes() == Strings{"capture.no_startup"});
  CHECK(drive_of(result).origin == Origin::inferred);
  CHECK(drive_of(result).states.size() == 3);
  CHECK(speed_of(result) == Approx(devices.empty() ? 50 : 40.96));
  CHECK(accesses_of(result) == (has_pkw ? Strings{"read PNU 918 = 3"} : Strings{}));
}

TEST_CASE_METHOD(DriveLine, "The user's telegram needs no guess") {
  exchange("0000 0000 0000 0000 0000 0000", "0000 0000 0000 0000 0230 2710");
  CHECK(speed_of(analysis({"3=abb-fpba-01,telegram=ppo1"})) == Approx(50));
}

TEST_CASE_METHOD(DriveLine, "An unknown slave with a PPO's modules is a drive if its data fits") {
  start_up("F3 F1");
  SECTION("it does") {
    start_drive(idle_pkw, "");
    const Analysis result = analysis();
    CHECK(drive_of(result).origin == Origin::inferred);
    CHECK(result.states("profibus/3").front() == "10 switch_on_inhibited");
  }
  SECTION("it does not") {
    for (int value = 0x1000; value < 0x1020; ++value) {
      exchange("0001 0002 0003 0004 0005 0006",
               fmt::format("0000 0000 0000 0000 {:04X} 0000", value));
    }
    CHECK_FALSE(analysis().device("profibus/3").drive);
  }
}

TEST_CASE_METHOD(Line, "Analogue values are not taken for a drive's words") {
  start_up("F1");
  for (int value = 0x0200; value < 0x0280; ++value) {
    exchange("0400 0000", fmt::format("{:04X} 0000", value));
  }
  CHECK_FALSE(analysis().device("profibus/3").drive);
}

TEST_CASE_METHOD(Line, "An unknown drive is found even by a start command that is mangled") {
  const bool swapped = GENERATE(false, true);
  for (int cycle = 0; cycle < 150; ++cycle) {
    exchange(swapped ? "7F04 0020" : "007F 2000", "0240 0000");
    capture.wait(std::chrono::milliseconds(10));
  }
  CHECK(analysis().codes().front() == (swapped ? "drive.bytes_swapped" : "drive.remote_bit_clear"));
}
