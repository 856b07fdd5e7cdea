#include "fieldlens/bus/ethercat/codec/sii.hpp"
#include "model/ethercat_model/slave.hpp"

namespace fieldlens::test {
namespace {

TEST_CASE_METHOD(RiggedSlave, "datagrams are addressed and counted") {
  CHECK((pass(frame_of(Command::nop, 0, {})).packet.source_mac[0] & 0x02) != 0);
  const Answer passed_by = datagram(Command::aprd, 0x0130'FFFF, Bytes(1));
  CHECK(passed_by.counter == 0);
  CHECK(passed_by.slave == 0);
  CHECK(datagram(Command::brd, 0x0130'0005, from_hex("08")).data == "09");

  CHECK(write(0x0010, "3412") == 1);
  const Answer swapped = datagram(Command::fprw, 0x0420'1234, from_hex("0100"));
  CHECK(swapped.data == "e803");
  CHECK(swapped.counter == 3);
  CHECK(datagram(Command::frmw, 0x0420'4321, from_hex("0200")).counter == 1);
  CHECK(read(0x0420, 2).data == "0200");

  CHECK(write(0x0130, "08") == 0);
  CHECK(read(0x0910, 8).counter == 0);
  CHECK(read(0xFFFF, 4).counter == 0);
}

TEST_CASE_METHOD(RiggedSlave, "an FMMU maps single bits") {
  write(0x0F80, "a5");
  write(0x0600, "10000000 0200 06 01 800f 04 03 01 000000");
  const Answer answer = datagram(Command::lrw, 0x10, from_hex("ff fc"));
  CHECK(answer.data == "bffe");
  CHECK(answer.counter == 3);
  CHECK(read(0x0F80, 1).data == "35");
}

TEST_CASE_METHOD(RiggedSlave, "the EEPROM tells identity, name and PDOs") {
  ethercat::SiiImage image;
  for (std::size_t word = 0; word < 0x140; word += 4) {
    write(0x0502, hex(Writer().le16(0x0100).le32(word).view()));
    image.store(word, from_hex(read(0x0508, 8).data));
  }
  CHECK(image.number(ethercat::sii_word::vendor_id, 2) == 0xB7U);
  CHECK(image.number(ethercat::sii_word::receive_mailbox + 1, 1) == 192U);
  CHECK(image.device_name() == "RECA-01");
  const auto pdos = image.pdos(Direction::output).value_or(std::vector<ethercat::SiiPdo>{});
  REQUIRE(pdos.size() == 3);
  CHECK(pdos[0].sync_manager == 2);
  CHECK(pdos[2].index == 0x1614);

  // The configuration area of an EK1100, as Beckhoff ships it.
  CHECK(model::ethercat::configuration_checksum(from_hex("000d 0000 0000 0000 0000 0000 0000")) ==
        0x46);

  // An alias counts only once the checksum fits it.
  write(0x0508, "0700");
  write(0x0502, "0102 04000000");
  write(0x0502, "0004");
  CHECK(read(0x0502, 2).data == "4018");
  write(0x0508, fmt::format("{:02x}00", model::ethercat::configuration_checksum(
                                            from_hex("0500 0000 0000 0000 0700 0000 0000"))));
  write(0x0502, "0102 07000000");
  write(0x0502, "0004");
  CHECK(read(0x0012, 2).data == "0700");
}

TEST_CASE_METHOD(RiggedSlave, "states are refused with their codes") {
  CHECK(request_state("04") == "11 1100");
  CHECK(request_state("02") == "11 1100");  // The error was not acknowledged.
  CHECK(request_state("15") == "11 1200");
  CHECK(request_state("13") == "11 1300");
  CHECK(request_state("12") == "11 1600");
  CHECK(request_state("11") == "01 0000");
  enter_pre_op();
  CHECK(request_state("04") == "12 1d00");
  write(0x0810, "0018 0200 6400 0100  001c 0400 2000 0100");
  CHECK(request_state("14") == "12 1e00");
  write(0x0806, "00");
  CHECK(status() == "11 1600");
}

TEST_CASE_METHOD(RiggedSlave, "outputs count in OP only, and feed the watchdog") {
  const auto cycle = [&](std::string_view control_word) {
    wait(10);
    return datagram(Command::lrw, 0x1'0000, from_hex(std::string(control_word) + "0000"));
  };
  enter_pre_op();
  set_up_process_data();
  REQUIRE(request_state("04") == "04 0000");
  CHECK(request_state("08") == "04 0000");
  CHECK(cycle("0000").counter == 3);
  CHECK(status() == "08 0000");
  for (const char* word : {"0600", "0600", "0600", "0700", "0700", "0f00", "0f00"}) {
    cycle(word);
  }
  CHECK(device->state() == DriveState::operation_enabled);

  wait(99);
  CHECK(status() == "08 0000");
  wait(2);
  CHECK(status() == "14 1b00");
  CHECK(read(0x0442, 1).data == "01");
  CHECK(device->fault_code() != 0);
  CHECK(fetch().starts_with("0010"));  // The emergency
}

TEST_CASE_METHOD(RiggedSlave, "a slave bears any frames") {
  const auto mail = [](std::string_view content) {
    Bytes message =
        model::ethercat::mailbox_message(ethercat::MailboxType::coe, 0, from_hex(content));
    message.resize(mailbox_size);
    return frame_of(Command::apwr, 0x1000'0000, message);
  };
  const std::vector<Bytes> frames{
      frame_of(Command::apwr, 0x0800'0000, from_hex("0010320026000100 0014320022000100")),
      frame_of(Command::apwr, 0x0810'0000, from_hex("0018020064000100 001c020020000100")),
      frame_of(Command::apwr, 0x0600'0000, from_hex("000001000200000700180003 01000000")),
      frame_of(Command::apwr, 0x0502'0000, from_hex("0102 40000000")),
      frame_of(Command::apwr, 0x0120'0000, from_hex("12")),
      frame_of(Command::apwr, 0x0120'0000, from_hex("14")),
      frame_of(Command::bwr, 0x0800'0000, Bytes(32)),
      frame_of(Command::lrw, 0x1'0000, Bytes(4)),
      frame_of(Command::aprd, 0x1400'0000, Bytes(mailbox_size)),
      mail("0020 21 4260 00 08000000"),
      mail("0020 00 01020304050607"),
      mail("0080 05 00 0000 4060 00 07")};
  std::minstd_rand random(1);
  for (int round = 0; round < 4000; ++round) {
    pass(mangled(frames[random() % frames.size()], random));
  }
  CHECK(request_state("11") == "01 0000");
}

}  // namespace
}  // namespace fieldlens::test
