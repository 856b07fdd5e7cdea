#include "fieldlens/model/bus/dictionary/server.hpp"

#include <catch2/catch.hpp>

#include "model/dictionary_model/rig.hpp"

namespace fieldlens::test {
namespace {

using namespace model::objects;

struct Served {
  Served(const char* model, const char* bus, Dialect dialect)
      : device(make_device({model, bus})), server(*device, dialect) {
    server.keep_as_defaults();
    server.set_link(LinkState::configuring);
  }

  std::string read(ObjectAddress object) const {
    const Reading reading = server.read(object);
    return reading.abort_code != 0 ? fmt::format("abort {:08x}", reading.abort_code)
                                   : hex(reading.data);
  }
  AbortCode write(ObjectAddress object, std::string_view digits) {
    return server.write(object, from_hex(digits));
  }

  std::unique_ptr<model::Device> device;
  Server server;
};

struct Reca : Served {
  Reca() : Served("abb-reca-01", "ethercat", Dialect::coe) {}
};

TEST_CASE_METHOD(Reca, "the RECA-01 has the identity and the default PDOs of its manual") {
  CHECK(read({0x1000, 0}) == "92010100");
  CHECK(as_text(server.read({0x1008, 0}).data) == "RECA-01");
  CHECK(read({0x1018, 1}) == "b7000000");
  CHECK(read({0x1018, 2}) == "01020000");
  CHECK(server.mapping(0x1600) == Mapping{{{0x6040, 0}, 16}});
  CHECK(server.mapping(0x1A05) == Mapping{{{0x6041, 0}, 16}, {{0x6044, 0}, 16}});
  CHECK(server.mapping(0x1614) == Mapping{{{0x2005, 0}, 16}, {{0x2006, 0}, 16}});
  CHECK(read({0x1600, 8}) == "00000000");
  CHECK(read({0x1600, 9}) == "abort 06090011");
  CHECK(read({0x1601, 0}) == "abort 06020000");
}

TEST_CASE_METHOD(Reca, "each refusal has its abort code") {
  CHECK(read({0x2FFF, 0}) == "abort 06020000");
  CHECK(read({0x4016, 0x63}) == "abort 06090011");
  CHECK(read({0x4016, 0}) == "03");
  CHECK(write({0x6041, 0}, "0000") == 0x0601'0002);
  CHECK(write({0x1018, 1}, "00000000") == 0x0601'0002);
  CHECK(write({0x6042, 0}, "00000000") == 0x0607'0012);
  CHECK(write({0x6042, 0}, "00") == 0x0607'0013);
  CHECK(write({0x6060, 0}, "03") == 0x0609'0031);
  CHECK(write({0x6060, 0}, "01") == 0x0609'0032);
  CHECK(write({0x1010, 1}, "00000000") == 0x0800'0020);
  CHECK(server.write({0x1010, 1}, as_bytes("save")) == 0);

  // Parameter 30.19, the manual's example. An unsized write may carry more than the object takes.
  CHECK(server.write({0x401E, 0x13}, from_hex("2800ffff"), false) == 0);
  CHECK(read({0x401E, 0x13}) == "2800");

  server.set_link(LinkState::inputs_only);
  CHECK(write({0x2004, 0}, "01") == 0x0800'0022);
  CHECK(write({0x1600, 0}, "00") == 0x0800'0022);
}

TEST_CASE_METHOD(Reca, "a mapping is changed by the standard's procedure only") {
  CHECK(write({0x1600, 2}, "10020c40") == 0x0601'0003);
  REQUIRE(write({0x1600, 0}, "00") == 0);
  CHECK(write({0x1600, 2}, "10004160") == 0x0604'0041);  // Read-only
  CHECK(write({0x1600, 2}, "20004260") == 0x0604'0041);  // Of another size
  CHECK(write({0x1600, 2}, "20000010") == 0x0604'0041);  // A communication object
  CHECK(write({0x1600, 2}, "1000ff2f") == 0x0602'0000);
  CHECK(write({0x1600, 0}, "02") == 0x0604'0041);  // Its second entry is empty.
  CHECK(write({0x1600, 0}, "09") == 0x0604'0042);
  CHECK(write({0x1600, 2}, "10020c40") == 0);  // The manual's example, parameter 12.02
  CHECK(write({0x1600, 0}, "02") == 0);

  const Image image = server.image(server.mapping(0x1600), Direction::output);
  CHECK(image.size == 4);
  device->take_outputs(image.layout, from_hex("0000 d204"));
  CHECK(read({0x400C, 2}) == "d204");
}

TEST_CASE("a reset restores what was stored") {
  Served drive("cia402", "canopen", Dialect::canopen);
  REQUIRE(drive.write({0x1600, 0}, "01") == 0);
  drive.server.reset_communication();
  CHECK(drive.read({0x1600, 0}) == "03");

  REQUIRE(drive.write({0x1600, 0}, "01") == 0);
  REQUIRE(drive.server.write({0x1010, 2}, as_bytes("save")) == 0);
  drive.server.reset_communication();
  CHECK(drive.read({0x1600, 0}) == "01");

  REQUIRE(drive.server.write({0x1011, 1}, as_bytes("load")) == 0);
  drive.server.reset_communication();
  CHECK(drive.read({0x1600, 0}) == "03");
}

TEST_CASE_METHOD(Reca, "a fault sets the error register and the history, and is told once") {
  CHECK(read({0x1003, 1}) == "abort 08000024");
  device->apply({model::Influence::Kind::trip, 0x3210});
  const std::vector<ErrorReport> errors = server.take_errors();
  REQUIRE(errors.size() == 1);
  CHECK(hex(errors[0].emergency()) == "1032050000000000");
  CHECK(server.take_errors().empty());
  CHECK(read({0x1003, 1}) == "10320000");
  CHECK(write({0x1003, 0}, "01") == 0x0609'0030);

  REQUIRE(write({0x6040, 0}, "8000") == 0);
  device->advance_to(std::chrono::milliseconds(100));
  const std::vector<ErrorReport> cleared = server.take_errors();
  REQUIRE(cleared.size() == 1);
  CHECK(hex(cleared[0].emergency()) == "0000000000000000");
}

TEST_CASE("fixed and default mappings follow the manuals") {
  Served emotron("emotron-vfx", "ethercat", Dialect::coe);
  CHECK(emotron.server.mapping(0x1600) ==
        Mapping{{{0x5E00, 0}, 8}, {{0x5E01, 0}, 8}, {{0x5E02, 0}, 8}, {{0x5E03, 0}, 8}});
  CHECK(emotron.write({0x1600, 0}, "00") == 0x0601'0002);

  const Served nord("nord-sk550p", "powerlink", Dialect::powerlink);
  const Mapping inputs = nord.server.mapping(0x1A00);
  CHECK(dictionary::mapped_bytes(inputs) == 96);
  CHECK(inputs.back() == MappingEntry{{0x5017, 6}, 16, 752});
  CHECK(nord.read({0x2066, 0}) == "04");  // P102 has four sets.
}

}  // namespace
}  // namespace fieldlens::test
