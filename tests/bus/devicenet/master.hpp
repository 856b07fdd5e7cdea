#pragma once

#include <fmt/core.h>

#include "support/analysis.hpp"
#include "support/capture_builder.hpp"

namespace fieldlens::test {

/// Writes what master 1 and slave 5 say to each other, as hex digits.
class Master : public CaptureBuilder {
 public:
  static constexpr std::string_view slave = "devicenet/5";
  static constexpr std::uint32_t response_id = 0x42B;
  static constexpr std::uint32_t request_id = 0x42C;
  static constexpr std::uint32_t poll_id = 0x42D;
  static constexpr std::uint32_t unconnected_id = 0x42E;
  static constexpr std::uint32_t check_id = 0x42F;
  static constexpr std::uint32_t poll_response_id = 0x3C5;

  Master() : CaptureBuilder(LinkType::socketcan) {}

  /// Vendor 90, serial number 0x04030201.
  void go_online() {
    for (int i = 0; i < 2; ++i) {
      can(check_id, "00 5a00 01020304");
      wait(std::chrono::seconds(1));
    }
  }

  FrameNumber allocate(std::string_view connections = "03", std::string_view answer = "cb 00") {
    can(unconnected_id, fmt::format("01 4b 03 01 {} 01", connections));
    return can(response_id, fmt::format("01 {}", answer));
  }

  /// Returns the frame of the response.
  FrameNumber exchange(std::string_view request, std::string_view response) {
    can(request_id, fmt::format("01 {}", request));
    return can(response_id, fmt::format("01 {}", response));
  }

  void read_sizes(int input, int output) {
    exchange("0e 05 02 07", fmt::format("8e {:02x}00", input));
    exchange("0e 05 02 08", fmt::format("8e {:02x}00", output));
  }

  /// Starts polling an AC drive, which then times out after 100 ms.
  void connect_drive() {
    allocate();
    exchange("0e 01 01 02", "8e 0200");
    read_sizes(4, 4);
    exchange("10 05 02 09 1900", "90 1900");
  }

  /// Runs cycles of 10 ms. Without an `input`, the slave is silent. Returns the last frame.
  FrameNumber poll(int cycles, std::string_view output, std::optional<std::string_view> input) {
    FrameNumber last = 0;
    for (int i = 0; i < cycles; ++i) {
      last = can(poll_id, output);
      last = input ? can(poll_response_id, *input) : last;
      wait(std::chrono::milliseconds(input ? 8 : 9));
    }
    return last;
  }

  /// Starts a drive on assemblies 21 and 71.
  void start_drive() {
    poll(10, "6000 0000", "7003 0000");
    poll(1, "6100 dc05", "7003 0000");
    poll(10, "6100 dc05", "f404 dc05");
  }

  Analysis analysis(const SessionOptions& options = {}) const { return Analysis(bytes(), options); }
};

}  // namespace fieldlens::test
