#include <random>

#include "fieldlens/model/machine/drive.hpp"
#include "fieldlens/session/traces.hpp"
#include "replaying.hpp"

namespace fieldlens::test {
namespace {

using Catch::Contains;

/// The cycles of one drive, as a review would tell them.
class Cycles {
 public:
  explicit Cycles(std::string_view profile, const std::string& model = {},
                  std::vector<LinkChanged> links = {})
      : replay_(report_of(profile, model, std::move(links)), catalog_, &traces) {}

  /// Repeats one exchange every 10 ms. The speed goes in a straight line to `speed`.
  Cycles& hold(double seconds, std::uint32_t control, std::uint32_t status, double speed = 0) {
    const double start = speed_;
    const long count = std::lround(seconds * 100);
    for (long cycle = 1; cycle <= count; ++cycle) {
      speed_ = start + (speed - start) * static_cast<double>(cycle) / static_cast<double>(count);
      pause(0.005);
      tell(Role::control_word, control);
      tell(Role::speed_reference, reference);
      pause(0.005);
      tell(Role::status_word, status);
      tell(Role::speed_actual, speed_);
    }
    return *this;
  }

  /// PROFIdrive's start, up to the reference.
  Cycles& start() {
    return hold(0.1, 0x0400, 0x0240).hold(0.1, 0x047E, 0x0231).hold(2, 0x047F, 0x0237, reference);
  }

  Cycles& pause(double seconds) {
    at_ = {at_.frame + 1, at_.time + Duration(static_cast<Duration::rep>(seconds * 1e9))};
    return *this;
  }

  Cycles& tell(Role role, double value, bool is_cyclic = true) {
    const Quantity quantity{.name = std::string(to_string(role)), .role = role, .unit = "%"};
    const bool is_repeat = std::exchange(values_[role], value) == value;
    replay_.on_signal({at_,
                       "1",
                       static_cast<std::size_t>(role),
                       quantity,
                       {},
                       {},
                       value,
                       is_cyclic,
                       false,
                       is_repeat});
    return *this;
  }

  Cycles& access(Operation operation, const std::string& address, std::uint64_t value) {
    pause(0.01);
    replay_.on_parameter("1",
                         {.at = at_, .operation = operation, .address = address, .value = value});
    return *this;
  }

  Report report() { return replay_.finish(); }
  Strings divergences() { return divergences_in(report()); }

  double reference = 50;
  Traces traces;

 private:
  static Report report_of(std::string_view profile, const std::string& model,
                          std::vector<LinkChanged> links) {
    DeviceReport device{
        .id = "1", .label = "It", .bus = "profibus", .link_states = std::move(links)};
    device.identity.model = model;
    device.drive = DriveReport{find_profile(profile)};
    return {.devices = {device}};
  }

  Catalog catalog_;
  model::Replay replay_;
  Moment at_;
  double speed_ = 0;
  std::map<Role, std::optional<double>> values_;
};

}  // namespace

TEST_CASE("A start and a stop with ramps of their own are no divergence") {
  Cycles cycles("profidrive");
  cycles.start().hold(3, 0x047F, 0x0337, 50);
  const std::uint32_t stopping = GENERATE(0x0233, 0x0235, 0x0237);
  const Report report = cycles.hold(5, 0x047E, stopping).hold(2, 0x047E, 0x0231).report();
  CHECK(report.verdict.level == Verdict::Level::ok);
  CHECK_THAT(report.devices[0].drive->account,
             Contains("speeds up by 25 % a second") && Contains("slows down by 10 % a second"));
}

TEST_CASE("A change of state that nothing commanded is reported with both sides") {
  const Report report = Cycles("profidrive").start().hold(0.1, 0x047F, 0x0231).report();
  REQUIRE(report.findings.size() == 1);
  const Finding& finding = report.findings[0];
  CHECK(finding.explanation ==
        "Under control word 0x047F the model stays in \"Operation\", but status word 0x0231 says "
        "\"Ready for switching on\".");
  CHECK(frames_of(finding) == std::vector<FrameNumber>{41, 440, 442});
  CHECK(report.verdict.level == Verdict::Level::error);
}

TEST_CASE("After a divergence the replay goes on from what was seen") {
  Cycles cycles("profidrive");
  cycles.start().hold(3, 0x047F, 0x0270).start().hold(3, 0x047F, 0x0270);
  const Report report = cycles.report();
  REQUIRE(report.findings.size() == 1);
  CHECK(report.findings[0].count == 2);
}

TEST_CASE("A drive may be slow, but not deaf") {
  const auto after = [](double wait) {
    Cycles cycles("cia402");
    cycles.reference = 0;
    return cycles.hold(0.1, 6, 0x0231).hold(wait, 7, 0x0231).hold(1, 7, 0x0233).divergences();
  };
  CHECK(after(0.9).empty());
  CHECK(after(3) ==
        Strings{"It stayed in \"Ready to switch on\" where the model goes to \"Switched on\""});
}

TEST_CASE("A drive must not start past its inhibit") {
  CHECK(Cycles("nord").hold(3, 0x047F, 0x0B70).divergences().empty());
  CHECK(Cycles("nord").hold(1, 0x047F, 0x0B70).hold(1, 0x047F, 0x0B37).divergences().size() == 1);
}

TEST_CASE("A stop that does not slow the motor is a divergence") {
  CHECK_THAT(Cycles("profidrive").start().hold(1.5, 0x047E, 0x0237, 50).divergences().at(0),
             Contains("stayed in \"Operation\""));
}

TEST_CASE("What the profile leaves open is tolerated") {
  Cycles cycles("profidrive");
  cycles.start();
  SECTION("a trip, a reset that fails, and one at the panel") {
    cycles.hold(1, 0x047F, 0x0238).hold(3, 0x04FE, 0x0238).hold(1, 0x047E, 0x0231);
  }
  SECTION("a quick stop that outlasts the next commands") {
    cycles.hold(0.5, 0x047B, 0x0213, 40).hold(0.5, 0x047E, 0x0213, 30).hold(3, 0x047F, 0x0213);
    cycles.hold(2, 0x047F, 0x0270);
  }
  SECTION("either reading of a word without bit 10") {
    cycles.hold(3, 0x007C, GENERATE(0x0237, 0x0260), 0);
  }
  SECTION("anything in local control") {
    cycles.hold(0.1, 0x047F, 0x0037, 50).hold(3, 0x047F, 0x0031);
  }
  SECTION("a command in a gap of the capture") {
    cycles.pause(2).hold(0.5, 0x047F, 0x0270);
  }
  SECTION("a clock that steps back") {
    cycles.pause(-100).hold(0.5, 0x047F, 0x0270);
  }
  SECTION("a frozen ramp") {
    cycles.reference = 90;
    cycles.hold(5, 0x045F, 0x0237, 50);
  }
  CHECK(cycles.divergences().empty());
}

TEST_CASE("A restart of the link may restart the drive") {
  Cycles cycles("profidrive", {}, {{.at = {.frame = 441}, .state = LinkState::starting}});
  CHECK(cycles.start().hold(1, 0x047F, 0x0270).divergences().empty());
}

TEST_CASE("The state may show before the write that caused it is confirmed") {
  const auto with_write = [](std::uint32_t word) {
    Cycles cycles("cia402");
    cycles.pause(1).tell(Role::control_word, 6, false).pause(1).tell(Role::status_word, 0x0231);
    cycles.pause(1).tell(Role::status_word, 0x0233);
    return cycles.pause(0.01).tell(Role::control_word, word, false).divergences();
  };
  CHECK(with_write(7).empty());
  CHECK(with_write(6).size() == 1);
}

TEST_CASE("A capture that begins mid-run is picked up where it is") {
  Cycles cycles("abb-drives");
  cycles.pause(0.01).tell(Role::speed_actual, 50);
  cycles.hold(0.01, 0x047F, 0x1337, 50).hold(3, 0x047F, 0x1337, 50);
  CHECK(cycles.divergences().empty());
  for (const Traces::Trace* trace : cycles.traces.of("1")) {
    if (trace->quantity.name.starts_with("model_")) {
      REQUIRE(trace->all_points().size() == 1);
      CHECK(trace->all_points()[0].value == (trace->quantity.name == "model_speed" ? 50 : 4));
    }
  }
  CHECK(cycles.traces.of("1").size() == 6);
}

TEST_CASE("The speed must end near the reference") {
  const auto ending_at = [](double speed) {
    Cycles cycles("profidrive");
    cycles.start().hold(0.1, 0x047F, 0x0237, speed).hold(4, 0x047F, 0x0237, speed);
    return cycles.divergences();
  };
  CHECK(ending_at(47).empty());
  CHECK(ending_at(30) == Strings{"It did not reach the speed that the model does"});
}

TEST_CASE("A motor that is not fed must slow down") {
  const auto coasting_to = [](double speed) {
    return Cycles("profidrive").start().hold(4, 0x047F, 0x0238, speed).divergences();
  };
  CHECK(coasting_to(48).empty());
  CHECK(coasting_to(50) ==
        Strings{"It turned at its reference without showing that it is enabled"});
}

TEST_CASE("Parameter answers are held against the description") {
  Cycles cycles("abb-drives", "abb-fpba-01");
  cycles.access(Operation::write, "51.06", 200).access(Operation::read, "51.06", 200);
  cycles.access(Operation::write, "PNU 971", 1).access(Operation::read, "PNU 971", 0);
  // The model's limit for this one is a placeholder.
  cycles.access(Operation::write, "22.02", 60'000);
  CHECK(cycles.divergences().empty());
  cycles.access(Operation::write, "51.06", 200).access(Operation::read, "51.06", 99);
  cycles.access(Operation::write, "51.02", 127).access(Operation::write, "51.03", 1);
  CHECK(cycles.divergences() == Strings{"It did not keep the value written to 51.06",
                                        "It took a write to 51.02 that the model refuses",
                                        "It took a write to 51.03 that the model refuses"});
}

TEST_CASE("A model with other settings never diverges, whatever it is told") {
  using Rule = model::DriveTraits::WithoutRemote;
  std::minstd_rand random(1);
  for (const DriveProfile* profile : drive_profiles()) {
    const auto drive =
        model::Drive::make(*profile, {static_cast<Rule>(1 + random() % 3), random() % 2 == 0});
    model::Variables& variables = drive->variables();
    variables.deceleration_time = 4;
    variables.quick_stop_option = static_cast<double>(random() % 7);
    Cycles cycles(profile->id);
    const std::uint32_t run = profile->run_word | profile->optional_ramp.bits;
    Duration now{};
    for (int step = 0; step < 40; ++step) {
      const std::array<std::uint32_t, 4> words{profile->shutdown_word, run,
                                               run ^ 1U << random() % 11,
                                               profile->shutdown_word | profile->control.reset};
      const std::uint32_t word = words[step % 2 == 0 ? random() % 4 : random() % 2];
      cycles.reference = static_cast<double>(random() % 100);
      if (random() % 16 == 0) {
        drive->log().trip(1, false);
      }
      for (auto left = random() % 8 == 0 ? 250 : 1 + random() % 30; left > 0; --left) {
        // The answer lags by a cycle.
        cycles.hold(0.01, word, drive->status_word(), variables.speed);
        variables.control_word = word;
        variables.speed_reference = cycles.reference;
        drive->obey();
        drive->advance_to(now += std::chrono::milliseconds(10));
      }
    }
    std::string found;
    for (const Finding& finding : cycles.report().findings) {
      found += finding.title + ". " + finding.explanation + "\n";
    }
    INFO(profile->id << ": " << found);
    CHECK(found.empty());
  }
}

TEST_CASE("Without both words there is no verdict") {
  const Report report = Cycles("cia402").pause(1).tell(Role::status_word, 0x0237).report();
  CHECK(report.verdict.level == Verdict::Level::unknown);
  CHECK_THAT(report.devices[0].drive->account, Contains("no control word"));
}

}  // namespace fieldlens::test
