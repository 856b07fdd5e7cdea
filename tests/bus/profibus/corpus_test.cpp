#include <catch2/catch.hpp>

#include "line.hpp"

using namespace fieldlens;
using namespace fieldlens::test;

TEST_CASE("An ET 200S is parameterised and configured, then reports extended diagnosis",
          "[corpus]") {
  const Analysis result(corpus_file("profibus/et200s-startup-hex.txt"));
  CHECK(result.report().capture.frames == 22);
  CHECK_FALSE(result.report().capture.duration);
  CHECK(result.device_ids() == Strings{"profibus/8"});
  CHECK(result.device("profibus/8").identity.product_id == 0x80E0U);
  CHECK_FALSE(result.device("profibus/8").drive);
  CHECK(link_states_of(result, "profibus/8") ==
        Strings{"Wait_Prm", "Static diagnosis", "Data_Exchange"});
  CHECK(result.field(6, "profibus.sa") == "1");
  CHECK(result.field(6, "profibus.prm.watchdog_ms") == "1950");
  CHECK(result.field(11, "profibus.diag.length") == "9,20");

  CHECK(result.codes(Severity::warning).empty());
  CHECK(frames_of(result.finding("profibus.diagnosis")) == std::vector<FrameNumber>{11, 19});
  CHECK(result.unlisted_fields().empty());
}

TEST_CASE("An FPBA-01 starts with PPO 2", "[corpus]") {
  const Analysis result(corpus_file("encoded/profibus-fpba01-ppo2-start.pcap"));
  CHECK(result.codes().empty());
  const DeviceReport& slave = result.device("profibus/3");
  CHECK(slave.identity.model == "abb-fpba-01");
  CHECK(slave.drive.value_or(DriveReport{}).profile == find_profile("abb-drives"));
  CHECK(result.states("profibus/3") == Strings{"10 switch_on_inhibited", "68 ready_to_switch_on",
                                               "134 switched_on", "136 operation_enabled"});
  CHECK(result.signal("profibus/3", "speed_reference") == std::vector<double>{50});
  CHECK(result.signal("profibus/3", "speed_actual").back() == Approx(50));
  CHECK(accesses_of(result) == Strings{"read 84.11 = 100", "read 12.04 = 1380"});
  CHECK(result.unlisted_fields().empty());
}
