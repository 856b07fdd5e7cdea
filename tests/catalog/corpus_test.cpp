#include <catch2/catch.hpp>

#include "support/analysis.hpp"
#include "support/files.hpp"

namespace fieldlens::test {

TEST_CASE("the ABB adapters of the encoded captures are read by their models", "[corpus]") {
  struct Row {
    std::string file, flag, id, model;
    double speed;
  };
  const Row row = GENERATE(
      Row{"ethercat-two-drives-start", "0x1001=auto", "ethercat/0x1002", "abb-reca-01", 1200},
      Row{"profibus-fpba01-ppo2-start", "3=auto,nominal=1500", "profibus/3", "abb-fpba-01", 750},
      Row{"modbus-reta02-start", "192.0.2.6=abb-reta-02", "modbus/192.0.2.6/1", "abb-reta-02", 50},
      Row{"profinet-telegram1-start", "conveyor-1=abb-reta-02", "profinet/conveyor-1",
          "abb-reta-02", 50});
  INFO(row.file);
  const Analysis analysis(corpus_file("encoded/" + row.file + ".pcap"), {.devices = {row.flag}});
  CHECK(analysis.device(row.id).identity.model == row.model);
  CHECK_THAT(analysis.states(row.id).back(), Catch::EndsWith("operation_enabled"));
  CHECK(analysis.signal(row.id, "speed_actual").back() == Approx(row.speed));
  CHECK(analysis.codes(Severity::warning).empty());
}

}  // namespace fieldlens::test
