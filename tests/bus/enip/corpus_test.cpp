#include <catch2/catch.hpp>

#include "support/analysis.hpp"
#include "support/files.hpp"

using namespace fieldlens;
using namespace fieldlens::test;

TEST_CASE("The real EtherNet/IP captures have no drive and nothing wrong", "[corpus]") {
  for (const std::string& path : corpus_folder("enip")) {
    INFO(path);
    const Analysis analysis(corpus_file(path));
    CHECK_FALSE(analysis.report().devices.empty());
    for (const DeviceReport& device : analysis.report().devices) {
      CHECK_FALSE(device.drive);
    }
    for (const std::string& code : analysis.codes(Severity::warning)) {
      CHECK_THAT(code, Catch::StartsWith("capture."));
    }
  }
}

TEST_CASE("Real I/O without its Forward Open is given to the adapter", "[corpus]") {
  const Analysis headers(corpus_file("enip/ndpi-class1-io.pcap"));
  CHECK(headers.device_ids() == Strings{"enip/192.168.5.62"});
  CHECK(headers.field(4, "cipio.data") == "fdffffffffffffff0000");

  const Analysis heartbeats(corpus_file("enip/cisa-class1-io-and-explicit.pcap"));
  CHECK(heartbeats.device("enip/192.168.1.24").channels.size() == 12);
  CHECK(heartbeats.unlisted_fields().empty());
}

TEST_CASE("A real Forward Open connects", "[corpus]") {
  const Analysis analysis(corpus_file("enip/forward-open-class1.pcap"));
  CHECK(analysis.summary(11) == "Forward Open: success");
  CHECK(analysis.field(10, "cip.cm.fwo.consize") == "26,26");
  CHECK(analysis.device("enip/192.168.100.36").link_states.back().state == LinkState::operational);
}
