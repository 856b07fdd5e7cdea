#include "live/link/slcan_link.hpp"

#include <fmt/core.h>

#include <cctype>
#include <tuple>

#include "fieldlens/capture/can/slcan.hpp"
#include "fieldlens/net/link.hpp"
#include "fieldlens/wire/writer.hpp"
#include "live/os/process.hpp"

namespace fieldlens::live {
namespace {

/// By the digit of the command S.
constexpr auto slcan_bit_rates = std::to_array<std::uint32_t>(
    {10'000, 20'000, 50'000, 100'000, 125'000, 250'000, 500'000, 800'000, 1'000'000});

Bytes socketcan_frame(const capture::LoggedCanFrame& frame) {
  const bool remote = (frame.id & socketcan::remote_flag) != 0;
  Writer out;
  out.be32(frame.id).u8(frame.length).u8(frame.fd ? socketcan::fd_flag : 0).zeros(2);
  return out.bytes(ByteView(frame.data).first(remote ? 0 : frame.length)).take();
}

Result<std::string> slcan_line(ByteView frame) {
  const Packet packet = net::read_packet(LinkType::socketcan, {}, Reader(frame));
  if (packet.carrier != Carrier::can || packet.payload.size() > socketcan::classic_data_size) {
    return Error{"SLCAN can send classic CAN frames only"};
  }
  const CanHeader& can = packet.can;
  const char letter = (can.remote ? "rR" : "tT")[can.extended ? 1 : 0];
  const std::size_t length = std::min(frame[4], socketcan::classic_data_size);
  std::string line = fmt::format("{}{:0{}X}{}", letter, can.id, can.extended ? 8 : 3, length);
  for (const std::uint8_t byte : can.remote ? ByteView() : packet.payload) {
    line += fmt::format("{:02X}", byte);
  }
  return line + '\r';
}

class SlcanLink final : public Link {
 public:
  explicit SlcanLink(os::Descriptor port) : port_(std::move(port)) {}
  ~SlcanLink() override { std::ignore = port_.write(as_bytes("C\r"), {}); }

  LinkType type() const override { return LinkType::socketcan; }
  os::Handle handle() const override { return port_.handle(); }
  std::uint64_t dropped() override { return garbled_; }

  Result<> send(ByteView frame) override {
    const Result<std::string> line = slcan_line(frame);
    return line ? port_.write(as_bytes(*line)) : line.error();
  }

  Result<> receive(const Receiver& receiver) override {
    constexpr std::size_t longest_line = 160;
    std::array<std::uint8_t, 4096> buffer{};
    const Result<ByteView> bytes = port_.read(buffer);
    if (!bytes) {
      return bytes.error();
    }
    for (const char letter : as_text(*bytes)) {
      // An adapter refuses a command with a bell, and ends no line after it.
      if (letter == '\r' || letter == '\n' || letter == '\a') {
        read_line(std::exchange(line_, {}), receiver);
      } else if (line_.size() < longest_line && std::isgraph(letter & 0xFF) != 0) {
        line_ += letter;
      }
    }
    return {};
  }

 private:
  void read_line(const std::string& line, const Receiver& receiver) {
    if (line.empty()) {
      return;
    }
    const capture::ParsedLine parsed = syntax_.parse(line);
    if (!parsed) {
      ++garbled_;
    } else if (const std::optional<capture::LoggedCanFrame>& frame = *parsed) {
      receiver({os::wall_time(), socketcan_frame(*frame)});
    }
  }

  os::Descriptor port_;
  capture::SlcanSyntax syntax_;
  std::string line_;
  std::uint64_t garbled_ = 0;
};

}  // namespace

Result<std::unique_ptr<Link>> open_slcan_link(const LinkAddress& address, Use use) {
  const auto* rate = std::find(slcan_bit_rates.begin(), slcan_bit_rates.end(), address.bit_rate);
  if (rate == slcan_bit_rates.end()) {
    std::string known;
    for (const std::uint32_t each : slcan_bit_rates) {
      known += fmt::format(" {}", each);
    }
    return Error{fmt::format("SLCAN has no bit rate {}. It has:{}", address.bit_rate, known)};
  }
  Result<os::Descriptor> port = os::open_serial_port(address.name, address.format, true);
  // Close, set the rate, and open. In listen-only mode, the adapter does not even acknowledge.
  const char open = use == Use::listen && !address.acknowledges ? 'L' : 'O';
  const std::string commands = fmt::format("C\rS{}\r{}\r", rate - slcan_bit_rates.begin(), open);
  if (const Result<> set = port ? port->write(as_bytes(commands)) : port.error(); !set) {
    return set.error();
  }
  return std::unique_ptr<Link>(std::make_unique<SlcanLink>(std::move(*port)));
}

}  // namespace fieldlens::live
