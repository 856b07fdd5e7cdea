#include <catch2/catch.hpp>

#include "plant.hpp"
#include "support/analysis.hpp"

namespace fieldlens::test {
namespace {

using Catch::Contains;

TEST_CASE("A merged capture has a drive with substitutes, and refused connects", "[corpus]") {
  const Analysis analysis(corpus_file("profinet/cisa-cm-merged-many-vendors.pcap"));
  CHECK(analysis.device("profinet/192.168.1.13").drive.value().profile->id == "profidrive");
  const auto& findings = analysis.report().findings;
  const auto substitutes = std::find_if(findings.begin(), findings.end(), [](const Finding& found) {
    return frames_of(found) == std::vector<FrameNumber>{83, 84};
  });
  REQUIRE(substitutes != findings.end());
  CHECK(substitutes->code == "link.config_mismatch");
  CHECK_THAT(substitutes->title, Contains("substitute submodule"));

  CHECK(analysis.codes().at(0) == "link.refused");
  CHECK(analysis.finding("link.refused").count == 83);
  CHECK_THAT(analysis.finding("link.refused").title, Contains("out of AR resources"));
  for (const char* by_timing : {"link.watchdog_expired", "link.device_lost", "link.jitter"}) {
    CHECK(analysis.report().finding(by_timing) == nullptr);
  }
  // A multiple write in two fragments.
  CHECK_THAT(analysis.field(39, "pn_io.index"), Catch::StartsWith("0xe040,0x8020,0x802c"));
}

TEST_CASE("A Siemens Connect request has telegrams 1 and 30", "[corpus]") {
  const Analysis analysis(corpus_file("profinet/siemens-profidrive-connect-request.pcap"));
  CHECK_THAT(analysis.summary(1),
             Contains("Telegram 30 (PROFIsafe) in slot 2.2") && Contains("Telegram 1 in slot 2.3"));
  CHECK_THAT(analysis.field(1, "pn_io.api"), Contains("0x00003a00"));
  CHECK(analysis.device("profinet/192.168.214.2").drive.value().profile->id == "profidrive");
  CHECK(analysis.codes().empty());
}

TEST_CASE("A start with telegram 1 ends in operation at 50 %", "[corpus]") {
  const Analysis analysis(corpus_file("encoded/profinet-telegram1-start.pcap"));
  CHECK(analysis.codes().empty());
  CHECK(analysis.states("profinet/conveyor-1").back() == "292 operation_enabled");
  CHECK(analysis.signal("profinet/conveyor-1", "speed_actual").back() == 50);
  const auto accesses = analysis.parameters();
  REQUIRE(accesses.size() == 1);
  CHECK(accesses[0].address == "PNU 965");
  CHECK(as_number(accesses[0].value) == 0x0329);
}

TEST_CASE("The aborts that follow a release are no finding", "[corpus]") {
  const Analysis analysis(corpus_file("profinet/cisa-startup-cyclic-abort.pcap"));
  CHECK_THAT(analysis.summary(584), Contains("connection released"));
  CHECK(analysis.codes(Severity::warning) == Strings{"link.config_mismatch", "profinet.alarm"});
  CHECK_THAT(analysis.summary(574), Contains("neighbour port-004.siemens-x208-switch"));
}

TEST_CASE("Switches that check their own names are healthy", "[corpus]") {
  CHECK(Analysis(corpus_file("profinet/dcp-plant.pcap")).codes().empty());
}

TEST_CASE("Every PROFINET capture is well-formed and has only listed fields", "[corpus]") {
  for (const std::string& path : corpus_folder("profinet")) {
    CAPTURE(path);
    const Analysis analysis(corpus_file(path));
    CHECK(analysis.report().finding("frame.malformed") == nullptr);
    CHECK(analysis.unlisted_fields().empty());
  }
}

}  // namespace
}  // namespace fieldlens::test
