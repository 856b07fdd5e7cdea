#include "fieldlens/session/traces.hpp"
#include "replaying.hpp"
#include "support/files.hpp"

namespace fieldlens::test {
namespace {

/// Replaces the occurrences of some bytes from the `first` on, counted from 0.
Bytes doctored(Bytes file, ByteView old_bytes, ByteView new_bytes, std::size_t first,
               std::size_t count) {
  auto place = file.begin();
  for (std::size_t index = 0; index < first + count; ++index, ++place) {
    place = std::search(place, file.end(), old_bytes.begin(), old_bytes.end());
    if (place == file.end()) {
      REQUIRE(index > first);
      break;
    }
    if (index >= first) {
      std::copy(new_bytes.begin(), new_bytes.end(), place);
    }
  }
  return file;
}

}  // namespace

TEST_CASE("Real and encoded drives do what the model does", "[corpus]") {
  const std::string path =
      GENERATE("canopen/amc-cia402-fault-reset-enable.trc",
               "canopen/amc-cia402-sdo-only-enable.log", "canopen/amc-cia402-stuck-in-fault.log",
               "encoded/ethercat-two-drives-start.pcap", "encoded/profinet-telegram1-start.pcap",
               "encoded/profibus-fpba01-ppo2-start.pcap", "encoded/modbus-reta02-start.pcap");
  INFO(path);
  const Report report = replayed(corpus_file(path), {.devices = {"192.0.2.6=abb-reta-02"}});
  CHECK(divergences_in(report).empty());
  CHECK(report.verdict.level == Verdict::Level::ok);
}

TEST_CASE("One doctored status word of a real drive is found", "[corpus]") {
  const Report report = replayed(doctored(corpus_file("canopen/amc-cia402-fault-reset-enable.trc"),
                                          as_bytes("37 06"), as_bytes("21 06"), 100, 1));
  const Strings titles = divergences_in(report);
  REQUIRE_FALSE(titles.empty());
  CHECK(
      titles.front() ==
      "Node 1 went from \"Operation enabled\" to \"Ready to switch on\" without a command for it");
  CHECK(report.findings.front().inferred);
}

TEST_CASE("A status word that is doctored to the end is found", "[corpus]") {
  const Bytes capture = corpus_file("encoded/profinet-telegram1-start.pcap");
  const Bytes at_speed = from_hex("0337 2000");
  const auto first_after = [&](std::string_view words) {
    return divergences_in(replayed(doctored(capture, at_speed, from_hex(words), 0, 10'000))).at(0);
  };
  CHECK_THAT(first_after("0240 2000"), Catch::Contains("to \"Switching on inhibited\" without"));
  CHECK_THAT(first_after("0040 2000"), Catch::Contains("to \"Switching on inhibited\" without"));
  CHECK_THAT(first_after("0336 2000"), Catch::Contains("a status word that the model never would"));
}

TEST_CASE("The model's speed takes the ramp of the capture", "[corpus]") {
  Traces traces;
  replayed(corpus_file("encoded/ethercat-two-drives-start.pcap"), {}, &traces);
  std::map<std::string, std::vector<Traces::Point>> points;
  for (const Traces::Trace* trace : traces.of("ethercat/0x1001")) {
    points[trace->quantity.name] = trace->all_points();
  }
  CHECK(points.at("model_state").back().value == static_cast<int>(DriveState::operation_enabled));
  CHECK(points.at("model_speed").back().value == 1200);
  CHECK(seconds(points.at("model_speed").back().at.time) ==
        Approx(seconds(points.at("speed_actual").back().at.time)).margin(0.02));
}

}  // namespace fieldlens::test
