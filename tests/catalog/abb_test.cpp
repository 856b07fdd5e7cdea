// The worked examples of the RETA-02, RECA-01 and FPBA-01 manuals.

#include "described.hpp"

namespace fieldlens::test {

TEST_CASE("RETA-02 on Modbus: register 4GGPP is parameter GG.PP") {
  const Described drive("modbus", "abb-reta-02");
  CHECK(drive.parameter({Space::holding_register, 1203}) == "12.04");
  CHECK(drive.parameter({Space::holding_register, 2201}) == "22.02 Acceleration time 1");
  CHECK(drive.parameter({Space::holding_register, 102}) == "1.03 Frequency");
  CHECK(drive.parameter({Space::holding_register, 9998}) == "99.99");
  CHECK(drive.parameter({Space::holding_register, 95}) == "Data word 96");
  CHECK(drive.parameter({Space::holding_register, 96}) == "unknown");
  CHECK(drive.parameter({Space::input_register, 2201}) == "unknown");
  CHECK(drive.profile() == "abb-drives user");

  const auto quantity = [&](std::uint32_t address) {
    return drive.type().parameter({Space::holding_register, address}).value().quantity;
  };
  CHECK(quantity(0).role == Role::control_word);
  CHECK(quantity(1).value_of(20000, 16) == Approx(100));
  CHECK(quantity(2).value_of(0x10000 - 10000, 16) == Approx(-100));
  CHECK(quantity(3).role == Role::status_word);
  CHECK(quantity(5116).value_of(22, 16) == Approx(2.2));
}

TEST_CASE("RETA-02 on PROFINET: the parameter's number is split into PNU and subindex") {
  Described drive("profinet", "abb-reta-02");
  CHECK(drive.parameter({Space::pnu, 0x04, 0xB4}) == "12.04");
  CHECK(drive.parameter({Space::pnu, 965, 0, 1}) == "Profile number");
  CHECK(drive.parameter({Space::pnu, 947, 8}) == "Fault number of the last acknowledged fault");
  CHECK(drive.type().meaning({Space::pnu, 947, 0}, 0x4210) ==
        "device temperature too high (0x4210)");
  CHECK(drive.type().meaning({Space::pnu, 945, 8}, 0x900B) == "internal communication (0x900B)");
  CHECK(drive.code(CodeTable::diagnosis, 0x9005) == "electronics overtemperature (0x9005)");
  CHECK(drive.code(CodeTable::diagnosis, 0x9012) == "other fault (0x9012)");

  SECTION("the inputs of PPO 4 are named by 51.22 to 51.25") {
    drive.observe({Space::pnu, 5122 / 256, 5122 % 256}, 103);
    drive.observe({Space::pnu, 5123 / 256, 5123 % 256}, 3007);
    CHECK(
        drive.telegram({in}, "0337 2710 0001 0002 0003 0004") ==
        "status_word=823 speed_actual=50% frequency=1 parameter_30_07=2 input_pzd5=3 input_pzd6=4");
  }
  SECTION("a claim from the bus picks among its profiles") {
    CHECK(drive.profile() == "abb-drives inferred");
    drive.identity().profile = ProfileClaim{"profidrive"};
    CHECK(drive.profile() == "profidrive wire");
    CHECK(drive.telegram({.direction = out, .telegram = "Telegram 1"}, "047F 2000") ==
          "control_word=1151 speed_reference=50%");
  }
}

TEST_CASE("RECA-01: object 0x4000 + group, and the default PDOs") {
  Described drive("ethercat", "abb-reca-01");
  CHECK(drive.parameter({Space::object, 0x401E, 0x13}) == "30.19");
  CHECK(drive.parameter({Space::object, 0x400C, 2}) == "12.02");
  CHECK(drive.parameter({Space::object, 0x4063, 1}) == "99.01");
  CHECK(drive.parameter({Space::object, 0x4000, 3}) == "Reference 2");
  CHECK(drive.parameter({Space::object, 0x4064, 1}) == "unknown");
  CHECK(drive.telegram({out, 1}, "0F00") == "control_word=15");
  CHECK(drive.telegram({in, 6}, "3702 50FB") == "status_word=567 speed_actual=-1200rpm");
  CHECK(drive.telegram({out, 21}, "7F04 1027") == "control_word=1151 speed_reference=50%");
  CHECK(drive.telegram({out, 2}, "7F04 1027") == "unknown");

  CHECK(drive.profile() == "cia402 inferred");
  drive.observe({Space::object, 0x1C12, 1}, 0x1614);
  CHECK(drive.profile() == "abb-drives wire");
  drive.observe({Space::object, 0x2004, 0}, 0);
  CHECK(drive.profile() == "cia402 wire");
}

TEST_CASE("FPBA-01: the group is the PNU and the index the subindex") {
  Described drive("profibus", "abb-fpba-01,drive=acs355");
  CHECK(drive.parameter({Space::pnu, 0x54, 0x0B}) == "84.11");
  CHECK(drive.parameter({Space::pnu, 0x0C, 0x02}) == "12.02 Constant speed 1");
  CHECK(drive.parameter({Space::pnu, 0x14, 0x08}) == "20.08");
  CHECK(drive.parameter({Space::pnu, 0x1E, 0x13}) == "30.19 Communication loss time");
  CHECK(drive.parameter({Space::pnu, 0x396}) == "Node address");
  CHECK(drive.parameter({Space::pnu, 0x3CB}) == "Save parameters");
  CHECK(drive.type().meaning({Space::pnu, 0x3B1, 1}, 0x2300) ==
        "current on the output side (0x2300)");
  CHECK(drive.type().meaning({Space::pnu, 916, 3}, 0x0C05) == "12.05");

  SECTION("PNU 915 maps a parameter to a word") {
    drive.observe({Space::pnu, 0x393, 3}, 0x0C02);
    CHECK(drive.telegram({.direction = out, .configuration = {0xF3, 0xF5}},
                         "7393 0300 0000 0C02  047F 2710 0064 0000 0000 0000") ==
          "control_word=1151 speed_reference=50% constant_speed_1=100 output_pzd4=0 output_pzd5=0 "
          "output_pzd6=0");
  }
  SECTION("an emulation has other addresses") {
    drive.observe({Space::pnu, 51, 7}, 1);
    CHECK(drive.parameter({Space::pnu, 0x0C, 0x02}) == "unknown");
  }
}

TEST_CASE("FPBA-01: the profile decides what the words of a PPO mean") {
  Described drive("profibus", "abb-fpba-01");
  const ChannelShape ppo3{.direction = out, .configuration = {0xF1}};
  CHECK(drive.profile() == "abb-drives inferred");
  CHECK_THAT(drive.type().identity().profile->assumption, Catch::Contains("51.05"));
  CHECK(drive.telegram(ppo3, "047F 4E20") == "control_word=1151 speed_reference=100%");

  drive.observe({Space::pnu, 930}, 1);
  CHECK(drive.profile() == "profidrive wire");
  CHECK(drive.telegram(ppo3, "047F C000") == "control_word=1151 speed_reference=-100%");
  CHECK(drive.type().bit_name(Role::control_word, 12) == "Drive-specific, set by PNU 934");

  drive.observe({Space::pnu, 930}, 0x8004);
  CHECK(drive.telegram({.direction = out, .configuration = {0xF5}},
                       "043F 0000 03E8 0000 0064 0000") ==
        "control_word=1087 position_reference=1000 velocity_reference=100 output_pzd6=0");

  drive.observe({Space::pnu, 930}, 0x8002);
  CHECK(drive.profile() == " wire");
  CHECK(drive.type().layout(ppo3)->signals.at(0).quantity.role == Role::none);
}

TEST_CASE("FPBA-01: telegrams by their identifier bytes, or by size where that is enough") {
  const Described drive("profibus", "abb-fpba-01");
  CHECK(drive.type().module_name({.configuration = {0xF3, 0xFB}}) == "PPO 7");
  CHECK(drive.telegram({.direction = in, .configuration = from_hex("C3 C3 C3 FD 00 02")},
                       "0337 2000 0000 0001") ==
        "status_word=823 speed_actual=50% status_word_2=1");
  CHECK(drive.type().module_name({.size = 28}) == "PPO 5");
  CHECK(drive.type().starts_with_pkw({.size = 28}));
  // PPO 1 or PPO 4.
  CHECK(drive.type().layout({.size = 12}) == nullptr);
  CHECK(drive.type().layout({.configuration = {0xF2}, .size = 4}) == nullptr);
}

TEST_CASE("FPBA-01: the fail-safe parameters of Set_Prm") {
  const Described drive("profibus", "abb-fpba-01");
  Bytes user_data = from_hex("80 00 08 1B 81 00 00  02 001E 047E");
  user_data.resize(30);
  const std::vector<StartUpValue> values = drive.type().start_up_values(user_data);
  REQUIRE(values.size() == 13);
  CHECK(values[0].text == "use the fail-safe values");
  CHECK(values[1].text == "use the frame");
  CHECK(values[2].text == "30 ms");
  CHECK(values[3].name + " " + values[3].text == "Fail-safe value of PZD1 1150");
  CHECK(drive.type().start_up_values(slice(user_data, 0, 3)).empty());
}

TEST_CASE("advice names parameters and what the LEDs show") {
  const std::string advice =
      Described("profibus", "abb-fpba-01").type().advice("link.config_mismatch");
  CHECK_THAT(advice,
             Catch::Contains("51.09") && Catch::Contains("MODULE LED should be flashing red"));
}

}  // namespace fieldlens::test
