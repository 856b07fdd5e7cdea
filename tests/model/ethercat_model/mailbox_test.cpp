#include "fieldlens/model/bus/ethercat/sdo_server.hpp"
#include "model/ethercat_model/slave.hpp"

namespace fieldlens::test {
namespace {

constexpr std::string_view read_vendor = "0020 40 1810 01 00000000";
constexpr std::string_view vendor_answer = "003043181001b7000000";

struct OpenMailbox : RiggedSlave {
  OpenMailbox() { enter_pre_op(); }
};

TEST_CASE_METHOD(OpenMailbox, "a mailbox holds one message, and repeats it on request") {
  CHECK(read(0x1400, mailbox_size).counter == 0);
  CHECK(post(read_vendor, 1) == 1);
  CHECK(read(0x080D, 1).data == "08");
  CHECK(fetch() == vendor_answer);
  post(read_vendor, 1);
  CHECK(fetch().empty());  // The same counter marks the same message.

  post("0020 40 1810 02 00000000", 2);
  write(0x080E, "03");
  CHECK(read(0x080F, 1).data == "02");
  CHECK(fetch() == vendor_answer);
  CHECK(fetch() == "00304318100201020000");

  const std::array<std::uint16_t, 4> taken{post(read_vendor), post(read_vendor), post(read_vendor),
                                           post(read_vendor)};
  CHECK(taken == std::array<std::uint16_t, 4>{1, 1, 1, 0});
}

TEST_CASE_METHOD(OpenMailbox, "what is not served gets a mailbox error or an abort") {
  post("0100 00000000", 0, ethercat::MailboxType::foe);
  CHECK(fetch() == "01000200");
  CHECK(ask("0040 00000000") == "01000400");
  CHECK(ask("0020 40") == "01000600");
  CHECK(ask("0020 50 1810 00 00000000") == "00208018100004000106");
  CHECK(ask("0020 e0 1810 00 00000000").ends_with("01000405"));
  CHECK(ask("0020 60 0000 00 00000000").ends_with("01000405"));
}

TEST_CASE_METHOD(OpenMailbox, "normal and segmented transfers") {
  CHECK(ask("0020 40 0810 00 00000000") == "00304108100007000000" + hex(as_bytes("RECA-01")));
  CHECK(ask("0020 21 4660 02 04000000 e8") == "00306046600200000000");
  CHECK(ask("0020 09 030000 00000000") == "00302000000000000000");
  CHECK(ask("0020 40 4660 02 00000000") == "003043466002e8030000");
  ask("0020 21 4660 02 04000000 e8");
  CHECK(ask("0020 19 030000 00000000") == "00208046600200000305");
}

TEST_CASE("a value longer than the mailbox is read in segments") {
  const std::unique_ptr<model::Device> device = make_device({"cia402", "ethercat"});
  model::objects::Server objects(*device, dictionary::Dialect::coe);
  objects.add_text({0x1008, 0}, "abcdefghijklmnopqrstuv");
  model::ethercat::SdoServer server(objects);
  const auto answer = [&](std::string_view digits) {
    const Bytes request = from_hex(digits);
    Reader in(request);
    return hex(server.answer(std::get<ethercat::Sdo>(ethercat::read_coe(in)), request, 16));
  };
  CHECK(answer("0020 40 0810 00 00000000") == "00304108100016000000" + hex(as_bytes("abcdef")));
  CHECK(answer("0020 60 0000 00 00000000") == "003000" + hex(as_bytes("ghijklmnopqrs")));
  CHECK(answer("0020 70 0000 00 00000000") == "003019" + hex(as_bytes("tuv")) + "00000000");
}

TEST_CASE_METHOD(OpenMailbox, "PDO assignments are checked") {
  const auto outcome = [&](std::string_view request) { return ask(request).substr(12); };
  CHECK(outcome("0020 2b 121c 01 0516 0000") == "03000106");
  CHECK(outcome("0020 2f 121c 00 00 000000") == "00000000");
  CHECK(outcome("0020 2b 121c 02 051a 0000") == "30000906");
  CHECK(outcome("0020 2b 121c 02 0016 0000") == "00000000");
  CHECK(outcome("0020 2f 121c 00 02 000000") == "43000406");
  CHECK(outcome("0020 2f 121c 00 04 000000") == "31000906");
}

TEST_CASE_METHOD(OpenMailbox, "SDO Information lists and describes the objects") {
  std::string list;
  std::string part = ask("0080 01 00 0000 0100");
  for (; part.starts_with("008082"); part = fetch()) {
    list += part.substr(12);
  }
  CHECK(part.starts_with("008002000000"));
  list += part.substr(12);
  CHECK(list.starts_with("010000100110"));
  CHECK(list.ends_with("7860"));

  CHECK(ask("0080 03 00 0000 1810") == "008004000000181000000409" + hex(as_bytes("Identity")));
  CHECK(ask("0080 05 00 0000 4160 00 07") ==
        "00800600000041600007060010008700" + hex(as_bytes("Status word")));
  CHECK(ask("0080 03 00 0000 ff2f") == "00800700000000000206");
}

}  // namespace
}  // namespace fieldlens::test
