#include <catch2/catch.hpp>
#include <random>

#include "bus/modbus/traffic.hpp"

namespace fieldlens::test {
namespace {

TEST_CASE("messages are found however TCP cuts them, and answers may change places") {
  ModbusConnection link;
  Bytes requests = mbap(1, "03 0000 0001");
  append(requests, mbap(2, "04 0004 0001"));
  link.send(requests);
  Bytes answers = mbap(2, "04 02 0009");
  append(answers, mbap(1, "03 02 0007"));
  const FrameNumber start = link.reply(slice(answers, 0, 5));
  const FrameNumber end = link.reply(slice(answers, 5));
  link.server_sequence -= 17;
  const FrameNumber again = link.reply(slice(answers, 5));

  const Analysis analysis = link.analyse();
  CHECK(analysis.field(1, "modbus.func_code") == "3,4");
  CHECK(analysis.summary(start) == "Part of a message");
  CHECK(analysis.field(end, "mbtcp.trans_id") == "2,1");
  CHECK(analysis.field(end, "modbus.response_time") == "0.002000000,0.002000000");
  CHECK(analysis.summary(again) == "TCP retransmission");
  CHECK(accesses_of(analysis) == Strings{"read 30005 9", "read 40001 7"});
  CHECK(analysis.codes().empty());
}

TEST_CASE("every framing is read on TCP and UDP, on any port") {
  const auto ascii = [](std::string_view text) { return Bytes(text.begin(), text.end()); };
  const std::array<std::array<Bytes, 2>, 3> framings{{
      {mbap(5, "03 0000 0002"), mbap(5, "03 04 0001 0002")},
      {rtu("01 03 0000 0002"), rtu("01 03 04 0001 0002")},
      {ascii(":010300000002FA\r\n"), ascii(":01030400010002F5\r\n")},
  }};
  const std::array<Bytes, 2>& messages = framings[GENERATE(0, 1, 2)];
  ModbusConnection link;
  link.server.number = GENERATE(as<std::uint16_t>(), 502, 60000);
  if (GENERATE(true, false)) {
    link.send(messages[0]);
    link.reply(slice(messages[1], 0, 4));
    link.reply(slice(messages[1], 4));
  } else {
    link.capture.udp(link.client, link.server, messages[0]);
    link.capture.udp(link.server, link.client, messages[1]);
  }
  const Analysis analysis = link.analyse();
  CHECK(analysis.device_ids() == Strings{"modbus/192.0.2.6/1"});
  REQUIRE(analysis.parameters().size() == 1);
  CHECK(analysis.parameters()[0].address == "40001-40002");
  CHECK(analysis.parameters()[0].value == ParameterValue(from_hex("0001 0002")));
  CHECK(analysis.codes().empty());
  CHECK(analysis.unlisted_fields().empty());
}

TEST_CASE("where request and answer look alike and ports do not tell, the client speaks first") {
  ModbusConnection link;
  link.server.number = 60000;
  link.exchange("06 0001 0002", "06 0001 0002");
  CHECK(link.analyse().device_ids() == Strings{"modbus/192.0.2.6/1"});
}

TEST_CASE("a vendor's function on another port is Modbus only if the user says so") {
  ModbusConnection link;
  link.server.number = 1502;
  link.exchange("5a 00 02", "5a 00 fe");
  CHECK(link.analyse().device_ids().empty());
  const Analysis told(link.capture.bytes(), {.bus_options = {.modbus_ports = {1502}}});
  CHECK(told.field(2, "modbus.request_frame") == "1");
}

TEST_CASE("a serial line tells requests from answers, echoes included") {
  CaptureBuilder line(LinkType::serial);
  line.frame(from_hex("07 c4"));
  line.frame(rtu("05 03 0001 0001"));
  line.frame(rtu("05 03 02 0007"));
  for (int i = 0; i < 4; ++i) {
    line.frame(rtu("05 06 0001 0003"));
  }
  const FrameNumber broadcast = line.frame(rtu("00 06 0001 0004"));
  line.frame(as_bytes(":060300000001F6\r\n"));
  line.frame(as_bytes(":06830275\r\n"));

  const Analysis analysis(line.bytes());
  CHECK(analysis.device_ids() == Strings{"modbus/5", "modbus/6"});
  CHECK(accesses_of(analysis) ==
        Strings{"read 40002 7", "write 40002 3", "write 40002 3", "read 40001 error 2"});
  CHECK(analysis.summary(broadcast) == "Broadcast: Write Single Register 40002 = 4");
  CHECK(analysis.codes() == Strings{"param.rejected"});
}

TEST_CASE("PROFIBUS on a serial line is not taken for Modbus") {
  CaptureBuilder line(LinkType::serial);
  for (int i = 0; i < 10; ++i) {
    line.frame(from_hex("10 08 02 49 53 16"));
    line.frame(from_hex("10 02 08 00 0a 16"));
  }
  CHECK(Analysis(line.bytes()).report().capture.buses.count("modbus") == 0);
}

TEST_CASE("random PDUs and stray bytes leave the connection readable") {
  std::mt19937 random(1);
  ModbusConnection link;
  for (int i = 0; i < 400; ++i) {
    std::string pdu = fmt::format("{:02x}", random() % 44 + (random() % 8 == 0 ? 0x80 : 0));
    for (std::size_t left = random() % 12; left > 0; --left) {
      pdu += fmt::format("{:02x}", random() % 3 == 0 ? random() % 256 : random() % 3);
    }
    i % 2 == 0 ? link.ask(pdu) : link.answer(pdu);
  }
  link.reply(from_hex("ff ff ff ff ff ff ff ff ff"));
  link.exchange("06 0899 0032", "06 0899 0032");
  const Analysis analysis = link.analyse("abb-reta-02");
  CHECK(accesses_of(analysis).back() == "write 22.02 50");
  CHECK(analysis.unlisted_fields().empty());
}

}  // namespace
}  // namespace fieldlens::test
