#include "fieldlens/net/link.hpp"

#include <catch2/catch.hpp>

#include "fieldlens/wire/text.hpp"
#include "support/files.hpp"

namespace fieldlens::test {
namespace {

const std::string macs = "00005e005301 00005e005302";
const std::string udp_in_ipv4 =
    "4500 001e 0001 4000 4011 0000 c0000201 c0000202 01f6 c000 000a 0000 abcd";
const std::string ipv6_addresses =
    "20010db8000000000000000000000001 fe800000000000000000000100000002";

/// A packet, and the bytes that its payload points into.
struct Dissected {
  Dissected(LinkType link, const std::string& digits)
      : bytes(from_hex(digits)), packet(net::read_packet(link, {}, Reader(bytes, dissection))) {}

  std::string payload() const { return hex(packet.payload); }

  Bytes bytes;
  Dissection dissection;
  Packet packet;
};

TEST_CASE("a UDP datagram is found on every link type that carries IP") {
  const auto [link, header] = GENERATE(table<LinkType, std::string>({
      {LinkType::ethernet, macs + "0800"},
      {LinkType::ethernet, macs + "88a8 0064 8100 c005 0800"},
      {LinkType::linux_cooked, "0000 0001 0006 00005e0053020000 0800"},
      {LinkType::linux_cooked_v2, "0800 0000 00000002 0001 00 06 00005e0053020000"},
      {LinkType::loopback, "02000000"},
      {LinkType::openbsd_loopback, "00000002"},
      {LinkType::raw_ip, ""},
      {LinkType::ipv4, ""},
      {LinkType::netanalyzer, "00040000" + macs + "0800"},
      {LinkType::netanalyzer_transparent, "00040000 55555555555555d5" + macs + "0800"},
  }));
  const Dissected frame(link, header + udp_in_ipv4 + "00000000");
  CHECK(frame.packet.carrier == Carrier::udp);
  CHECK(frame.packet.source.address.text() == "192.0.2.1");
  CHECK(frame.packet.source.port == 502);
  CHECK(frame.payload() == "abcd");
}

TEST_CASE("TCP is found behind IPv6 extension headers") {
  const Dissected frame(LinkType::ethernet,
                        macs + "86dd 60000000 001e 00 40" + ipv6_addresses + "0600 010400000000" +
                            "c000 01f6 00000007 00000009 5018 ffff 0000 0000 abcd 12345678");
  CHECK(frame.packet.carrier == Carrier::tcp);
  CHECK(frame.packet.source.address.text() == "2001:db8::1");
  CHECK(frame.packet.destination.address.text() == "fe80::1:0:2");
  CHECK(frame.packet.tcp.sequence == 7);
  CHECK(frame.payload() == "abcd");
}

TEST_CASE("IPv6 addresses are shortened as RFC 5952 says") {
  const auto text_of = [](std::string_view digits) {
    IpAddress address;
    std::copy_n(from_hex(digits).begin(), address.bytes.size(), address.bytes.begin());
    return address.text();
  };
  CHECK(IpAddress().text() == "::");
  CHECK(text_of("0000 0000 0000 0000 0000 0000 0000 0001") == "::1");
  CHECK(text_of("2001 0db8 0000 0001 0001 0001 0001 0001") == "2001:db8:0:1:1:1:1:1");
  CHECK(text_of("2001 0db8 0000 0000 0001 0000 0000 0001") == "2001:db8::1:0:0:1");
}

TEST_CASE("a fragment of a datagram is not taken for a whole one") {
  const Dissected frame(LinkType::raw_ip,
                        "4500 001e 0001 2000 4011 0000 c0000201 c0000202 01f6 c000 000a 0000 abcd");
  CHECK(frame.packet.carrier == Carrier::ethernet);
}

TEST_CASE("a frame check sequence and a probe's tag are not payload") {
  const std::string payload = std::string(84, '0') + "12343500";
  const std::string frame = macs + "8892" + payload;
  const std::string checked = frame + "781bba40";
  const std::string tag = "010105100000 8020 0010000000000000";
  for (const std::string& digits : {frame, checked, frame + tag, checked + tag, tag + frame}) {
    CHECK(Dissected(LinkType::ethernet, digits).payload() == payload);
  }
  CHECK(Dissected(LinkType::ethernet, frame + "12345678").payload() == payload + "12345678");
}

TEST_CASE("SocketCAN frames are read in either byte order") {
  for (const char* id : {"00000201", "01020000"}) {
    const Dissected frame(LinkType::socketcan, std::string(id) + "02 000000 3702000000000000");
    CHECK(frame.packet.can.id == 0x201);
    CHECK_FALSE(frame.packet.can.fd);
    CHECK(frame.payload() == "3702");
  }
  const Dissected cooked(
      LinkType::linux_cooked,
      "0000 0118 0000 0000000000000000 000c f0debcda 01 000000 0000000000000000");
  CHECK(cooked.packet.can.id == 0x1ABCDEF0);
  CHECK((cooked.packet.can.extended && cooked.packet.can.remote));
  CHECK(Dissected(LinkType::socketcan, "00000181 01 050000 37").packet.can.fd);
  CHECK_FALSE(Dissected(LinkType::socketcan, "00000181 01 ff7f00 37").packet.can.fd);
}

TEST_CASE("a CAN error frame keeps its class") {
  const Dissected frame(LinkType::socketcan, "20000040 08 000000 0000000000000000");
  CHECK(frame.packet.carrier == Carrier::can_error);
  CHECK(frame.packet.can.id == 0x40);
}

TEST_CASE("user, PROFIBUS and RTAC link types carry serial telegrams") {
  const auto [link, header] = GENERATE(table<LinkType, std::string>({
      {LinkType::serial, ""},
      {LinkType{150}, ""},
      {LinkType::profibus, ""},
      {LinkType::rtac_serial, "00000001 00000002 02 00 0000"},
  }));
  const Dissected frame(link, header + "100802495316");
  CHECK(frame.packet.carrier == Carrier::serial);
  CHECK(frame.payload() == "100802495316");
  CHECK(Dissected(link, header).packet.carrier == Carrier::none);
}

TEST_CASE("a header that is cut off anywhere is malformed") {
  const std::string whole = hex(from_hex(macs + "8100 c005 0800" + udp_in_ipv4));
  for (std::size_t size = 0; size < whole.size() - 4; size += 2) {
    const Dissected frame(LinkType::ethernet, whole.substr(0, size));
    CHECK(frame.packet.carrier != Carrier::udp);
    CHECK(frame.dissection.malformation.has_value());
  }
}

}  // namespace
}  // namespace fieldlens::test
