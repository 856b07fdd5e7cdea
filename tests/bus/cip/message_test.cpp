#include "fieldlens/bus/cip/message.hpp"

#include <catch2/catch.hpp>

#include "fieldlens/bus/cip/connection_manager.hpp"
#include "support/files.hpp"

using namespace fieldlens;
using test::from_hex;

namespace {

cip::Request request_of(std::string_view digits) {
  const Bytes bytes = from_hex(digits);
  Reader in(bytes);
  cip::Request request = cip::read_request(in);
  REQUIRE(in.ok());
  return request;
}

std::string malformed_field(std::string_view digits) {
  const Bytes bytes = from_hex(digits);
  Dissection dissection;
  Reader in(bytes, dissection);
  cip::read_request(in);
  return dissection.malformation ? std::string(dissection.malformation->field->name) : "";
}

}  // namespace

TEST_CASE("Paths address attributes with 8, 16 and 32 bits") {
  CHECK(request_of("0e 03 2001 2401 3007").text() == "Get Attribute Single Identity/1/7");
  CHECK(request_of("0e 04 20a2 25001f79 3005").path.address() == "0xA2/31007/5");
  CHECK(request_of("0e 07 21000003 2600 00000100 3100d101").path.address() == "0x300/65536/465");
}

TEST_CASE("A packed path has no padding") {
  const Bytes bytes = from_hex("20a2 251f79 3005");
  Reader in(bytes);
  const Field size{};
  CHECK(cip::read_path(in, bytes.size(), size, cip::PathFormat::packed).address() ==
        "0xA2/31007/5");
}

TEST_CASE("Tags are spelled with their members") {
  CHECK(request_of("4c 08 9105 4d6f746f72 00 2802 9103 52706d 00 0100").text() ==
        "Read Tag Motor[2].Rpm");
}

TEST_CASE("An Unconnected Send passes its route on to all that it carries") {
  const cip::Request request = request_of(
      "52 02 2006 2401 0a05 1900"
      "0a 02 2002 2401 0200 0600 0c00 01 02 2001 2401 05 02 2001 2401 00  00"
      "07 00 0102 1209 3139322e302e322e39 00");
  CHECK(request.is_answered_by(cip::service::multiple_service_packet));
  REQUIRE(request.delivered().embedded.size() == 2);
  CHECK(request.delivered().embedded[1].text() == "Reset Identity/1 via 1,2,2,192.0.2.9");
}

TEST_CASE("The answers of a Multiple Service Packet go with their requests") {
  const cip::Request request =
      request_of("0a 02 2002 2401 0200 0600 0e00 0e03 2001 2401 3001 0e03 2001 2401 3063");
  const Bytes bytes = from_hex("8a00 1e00 0200 0600 0c00 8e00 0000 5a00 8e00 1400");
  Reader in(bytes);
  std::vector<std::string> exchanges;
  cip::for_each_exchange(request, cip::read_response(in, &request),
                         [&](const cip::Request& asked, const cip::Response& response) {
                           exchanges.push_back(response.text(&asked));
                         });
  CHECK(exchanges == std::vector<std::string>{
                         "Get Attribute Single Identity/1/1: success",
                         "Get Attribute Single Identity/1/99: attribute not supported (0x14)"});
}

TEST_CASE("A Large Forward Open has sixteen bits of size") {
  const cip::Request request = request_of(
      "5b 02 2006 2401 0a05 00000000 01000000 0700 0100 78563412 03 000000"
      "10270000 58020048 204e0000 bc02002a 01 04 2004 2401 2c64 2c65");
  Reader in(request.data);
  const cip::ForwardOpen open = cip::read_forward_open(in, true);
  CHECK(open.output.size == 600);
  CHECK(open.input.size == 700);
  CHECK(open.input.type == cip::ConnectionType::multicast);
  CHECK(open.input.variable_size);
  CHECK(open.input.interval == std::chrono::milliseconds(20));
  CHECK(open.intervals_to_timeout() == 32);
  CHECK(open.assembly(Direction::output) == 100U);
  CHECK(open.assembly(Direction::input) == 101U);
}

TEST_CASE("An extended status has words only under a connection failure") {
  CHECK(cip::Status{0x01, 0x0106}.code().described() ==
        "ownership conflict (0x01, extended 0x0106)");
  CHECK(cip::Status{0x1F, 0x0106}.code().text == "vendor-specific error");
  CHECK_FALSE(cip::Status{0x06}.failed());
}

TEST_CASE("A malformed request names the field at fault") {
  CHECK(malformed_field("0e 09 2001 2401") == "cip.request_path_size");
  CHECK(malformed_field("0e 01 2100") == "cip.class");
  CHECK(malformed_field("0a 02 2002 2401 ffff 0400") == "cip.msp.num_services");
  CHECK(malformed_field("0a 02 2002 2401 0200 0600 0600 0100") == "cip.msp.offset");
  CHECK(malformed_field("0a 02 2002 2401 0100 0000 0100") == "cip.msp.offset");
  CHECK(malformed_field("52 02 2006 2401 0a05 ff00 0100") == "cip.cm.msg_req_size");
}

TEST_CASE("Embedding is followed only so deep") {
  std::string digits;
  for (int level = 0; level < 1000; ++level) {
    digits += "0a 00 0100 0400";
  }
  const cip::Request outermost = request_of(digits);
  int depth = 0;
  for (const cip::Request* at = &outermost; !at->embedded.empty(); at = at->embedded.data()) {
    ++depth;
  }
  CHECK(depth == 4);
}
