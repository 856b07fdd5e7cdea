#pragma once

#include <fmt/core.h>

#include "fieldlens/wire/writer.hpp"
#include "support/adapter_bench.hpp"

namespace fieldlens::test {

/// An EtherNet/IP adapter with one session.
struct EnipBench : AdapterBench {
  explicit EnipBench(const std::string& model) : AdapterBench({model, "enip"}) {
    session = load(slice(command(0x65, "0100 0000"), 4, 4), ByteOrder::little);
  }

  Bytes message(std::uint16_t code, std::string_view data) const {
    const Bytes bytes = from_hex(data);
    return Writer().le16(code).le16(bytes.size()).le32(session).zeros(16).bytes(bytes).take();
  }

  std::vector<Sent> stream(ByteView bytes) {
    return deliver(envelope(Carrier::tcp, 50000, 44818), bytes);
  }

  /// The whole reply; empty if there is none.
  Bytes command(std::uint16_t code, std::string_view data) {
    const std::vector<Sent> sent = stream(message(code, data));
    return sent.empty() ? Bytes() : sent.back().payload;
  }

  /// From an unconnected CIP request to its reply, and whatever items follow that.
  std::string ask(std::string_view request) {
    const std::string items = fmt::format("00000000 0000 0200 0000 0000 b200 {} {}",
                                          word(from_hex(request).size()), request);
    return hex(slice(command(0x6F, items), 40), " ");
  }

  static std::string word(std::size_t value) { return hex(Writer().le16(value).view()); }

  std::uint64_t session = 0;
};

}  // namespace fieldlens::test
