#include <sys/wait.h>
#include <unistd.h>

#include <catch2/catch.hpp>
#include <cstdio>

#include "bus/modbus/traffic.hpp"

namespace fieldlens::test {
namespace {

/// None if a tool is missing or capturing is not allowed; the recorder says which.
std::optional<Bytes> record_loopback() {
  constexpr int skipped = 77;
  // Debian's modules belong to Debian's Python, which need not be first on the PATH.
  const std::string python = "/usr/bin/python3";
  if (access(python.c_str(), X_OK) != 0) {
    return std::nullopt;
  }
  const Bytes script = project_file("tests/bus/modbus/record_loopback.py");
  setenv("RECORDER", std::string(as_text(script)).c_str(), 1);
  std::FILE* recorder = popen((python + R"( -c "$RECORDER")").c_str(), "r");
  REQUIRE(recorder != nullptr);
  Bytes capture;
  for (int byte = 0; (byte = std::fgetc(recorder)) != EOF;) {
    capture.push_back(static_cast<std::uint8_t>(byte));
  }
  const int status = pclose(recorder);
  if (WIFEXITED(status) && WEXITSTATUS(status) == skipped) {
    return std::nullopt;
  }
  REQUIRE(status == 0);
  return capture;
}

TEST_CASE("traffic between mbpoll and pymodbus decodes") {
  const std::optional<Bytes> capture = record_loopback();
  if (!capture) {
    WARN("skipped: traffic cannot be recorded on loopback here");
    return;
  }
  const Analysis analysis(*capture);
  CHECK(analysis.device_ids() == Strings{"modbus/127.0.0.1/7"});
  CHECK(accesses_of(analysis) == Strings{"write 40011 1234", "write 40021-40023 00 01 00 02 00 03",
                                         "read 40011 1234", "read 30005-30006 00 04 00 05",
                                         "write 00003 1", "read 00001-00004 04",
                                         "read 40500 error 2"});
  CHECK(analysis.codes() == Strings{"param.rejected"});
}

}  // namespace
}  // namespace fieldlens::test
