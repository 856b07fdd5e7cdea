#include <unistd.h>

#include <catch2/catch.hpp>
#include <cstdio>
#include <filesystem>
#include <fstream>
#include <sstream>

#include "bus/devicenet/master.hpp"

using namespace fieldlens;
using namespace fieldlens::test;

namespace {

constexpr auto compared_fields = std::to_array<std::string_view>({
    "can_id",
    "src_mac_id",
    "dest_mac_id",
    "grp_msg1.id",
    "grp_msg2.id",
    "grp_msg3.id",
    "grp_msg4.id",
    "grp_msg3.frag",
    "grp_msg3.xid",
    "rr",
    "service",
    "fragment_type",
    "fragment_count",
    "connection_id",
    "open_message.req_body_format",
    "open_message.actual_body_format",
    "open_message.group_select",
    "open_message.src_message_id",
    "open_message.dest_message_id",
    "dup_mac_id.rr",
    "dup_mac_id.physical_port_number",
    "dup_mac_id.vendor",
    "dup_mac_id.serial_number",
    "vendor",
    "serial_number",
});

/// Every message group, and every message that tshark takes apart.
Master varied_traffic() {
  Master net;
  net.go_online();
  net.can(0x4FF, "00 0100 0a0b0c0d");
  net.can(0x4FF, "80 d204 01020304");
  net.connect_drive();
  net.start_drive();
  net.can(0x408, "8000000000000000");
  net.can(0x387, "aa");
  net.can(0x349, "bbcc");
  net.can(0x44A, "");
  net.can(0x781, "09 4b 02 34");
  net.can(0x749, "01 cb 01 02 0a00");
  net.can(0x701, "49 0e 01 0100 07");
  net.can(0x689, "c1 00 8e 0c 436f6e76");
  net.can(0x701, "c9 c0 00");
  net.can(0x689, "c1 41 65796f722064");
  net.can(0x701, "c9 c1 00");
  net.can(0x689, "c1 82 7276");
  net.can(0x701, "09 10 0f 0700 01 2a");
  net.can(0x689, "01 94 0e ff");
  net.can(0x749, "09 cd 0100 03 00 3412");
  net.can(0x781, "09 4c 0a00");
  net.can(0x749, "01 cc");
  net.can(0x7EF, "3e 4b d204 01020304");
  net.can(0x7EC, "00 cb 0100 0a0b0c0d");
  return net;
}

/// A line of fields for each frame; nothing if tshark is not installed.
std::string tshark_fields(const Bytes& capture) {
  const std::filesystem::path path =
      std::filesystem::temp_directory_path() / fmt::format("fieldlens-devicenet-{}.pcap", getpid());
  std::ofstream(path, std::ios::binary) << as_text(capture);
  std::string command = "tshark -n -r - -d can.subdissector,devicenet -T fields";
  for (const std::string_view name : compared_fields) {
    command += fmt::format(" -e devicenet.{}", name);
  }
  std::string output;
  if (FILE* pipe =
          popen(fmt::format("{} <'{}' 2>/dev/null", command, path.string()).c_str(), "r")) {
    for (int c = 0; (c = std::fgetc(pipe)) != EOF;) {
      output += static_cast<char>(c);
    }
    pclose(pipe);
  }
  std::filesystem::remove(path);
  return output;
}

/// Newer versions of tshark spell flags as words.
unsigned long long number_in(const std::string& text) {
  return text == "True" ? 1 : text == "False" ? 0 : std::stoull(text, nullptr, 0);
}

}  // namespace

TEST_CASE("DeviceNet traffic decodes as in tshark") {
  if (std::system("command -v tshark >/dev/null") != 0) {
    WARN("Skipped: tshark is not installed.");
    return;
  }
  const Master net = varied_traffic();
  const Analysis analysis = net.analysis();
  std::istringstream lines(tshark_fields(net.bytes()));
  std::array<int, compared_fields.size()> occurrences{};
  FrameNumber frame = 0;
  for (std::string line; std::getline(lines, line);) {
    ++frame;
    std::istringstream cells(line);
    std::string expected;
    for (std::size_t i = 0; std::getline(cells, expected, '\t'); ++i) {
      if (expected.empty()) {
        continue;
      }
      const std::string name = fmt::format("devicenet.{}", compared_fields.at(i));
      const std::string actual = analysis.field(frame, name);
      INFO("frame " << frame << ", " << name);
      REQUIRE_FALSE(actual.empty());
      CHECK(number_in(actual) == number_in(expected));
      ++occurrences.at(i);
    }
  }
  CHECK(frame == analysis.report().capture.frames);
  CHECK(std::count(occurrences.begin(), occurrences.end(), 0) == 0);
}
