#include <catch2/catch.hpp>

#include "fieldlens/bus/profibus/codec/commands.hpp"
#include "fieldlens/bus/profibus/codec/configuration.hpp"
#include "fieldlens/bus/profibus/codec/diagnosis.hpp"
#include "line.hpp"

using namespace fieldlens;
using namespace fieldlens::profibus;
using namespace fieldlens::test;
using namespace std::chrono_literals;
using Catch::Contains;

namespace {

Configuration configuration_from(std::string_view identifiers) {
  const Bytes bytes = from_hex(identifiers);
  Reader in(bytes);
  return read_configuration(in);
}

Strings entries_in(std::string_view extended, bool dpv1) {
  const Bytes bytes = from_hex(extended);
  Reader in(bytes);
  Strings texts;
  for (const DiagnosisEntry& entry : read_extended_diagnosis(in, dpv1, DeviceType::unknown())) {
    texts.push_back(entry.code.described());
  }
  return texts;
}

Duration watchdog_in(std::string_view parameters) {
  const Bytes bytes = from_hex(parameters);
  Reader in(bytes);
  return read_slave_parameters(in, DeviceType::unknown()).watchdog;
}

bool is_good_telegram(const Bytes& bytes) {
  Reader in(bytes);
  const std::optional<Telegram> telegram = read_telegram(in);
  return telegram && in.empty() && telegram->checksum == telegram->computed_checksum;
}

}  // namespace

TEST_CASE("Each form of telegram is read, written back the same, and guarded by its checks") {
  const Bytes bytes =
      from_hex(GENERATE("10 05 02 49 50 16", "68 05 05 68 88 81 6D 3C 3E F0 16",
                        "A2 82 83 08 3E 3C 02 05 00 FF 09 59 EF 16", "DC 02 01", "E5"));
  Reader in(bytes);
  const Telegram telegram = read_telegram(in).value_or(Telegram{.data = in});
  CHECK(is_good_telegram(bytes));
  CHECK(write_telegram(telegram.header, telegram.data.rest()) == bytes);

  // A token's addresses rely on the characters' parity alone.
  const std::size_t guarded = telegram.header.delimiter == Delimiter::token ? 1 : bytes.size();
  for (std::size_t bit = 0; bit < 8 * guarded; ++bit) {
    Bytes damaged = bytes;
    damaged[bit / 8] ^= static_cast<std::uint8_t>(1U << (bit % 8));
    CHECK_FALSE(is_good_telegram(damaged));
  }
}

TEST_CASE("Identifiers in the general and the special format give sizes and telegrams") {
  const Configuration mixed =
      configuration_from("00 10 21 73 43 40 2D 88 00 84 41 40 08 03 06 C0 3F 01");
  REQUIRE(mixed.modules.size() == 7);
  CHECK(mixed.size(Direction::output) == 2 + 8 + 4 + 64);
  CHECK(mixed.size(Direction::input) == 1 + 8 + 2 + 2);
  CHECK(mixed.telegram() == nullptr);

  CHECK(configuration_from("F3 F5").telegram()->name == "PPO 2");
  CHECK(configuration_from("00 F5").telegram()->name == "PPO 4");
  CHECK(configuration_from("F3 FB").telegram()->name == "PPO 7");
  CHECK(configuration_from("C3 C3 C3 FD 00 02").telegram()->name == "Telegram 2");
  CHECK_FALSE(configuration_from("F3").could_lead_with_pkw());
}

TEST_CASE("The watchdog's base is 1 ms only where the byte that says so is DP-V1's") {
  CHECK(watchdog_in("B8 0D 0F 0B 80E0 00") == 1950ms);
  CHECK(watchdog_in("B8 0D 0F 0B 80E0 00 84 00 00") == 195ms);
  CHECK(watchdog_in("B8 0D 0F 0B 80E0 00 04 00 00") == 1950ms);
  CHECK(watchdog_in("B0 0D 0F 0B 80E0 00") == 0ms);
}

TEST_CASE("Extended diagnosis is put in words") {
  CHECK(entries_in("43 04 01  82 42 21", false) ==
        Strings{"diagnosis in slot 3", "diagnosis in slot 9",
                "short circuit on input channel 2 of slot 3 (error type 1)"});
  CHECK(entries_in("06 82 00 00 38 00", false) ==
        Strings{"wrong module in slot 2", "no module in slot 3"});
  CHECK(entries_in("02 01", false) == Strings{"device-related diagnosis (01)"});
  CHECK(entries_in("06 01 04 01 AB CD", true) == Strings{"diagnostic alarm for slot 4 (AB CD)"});
  CHECK(entries_in("06 01 04 02 AB CD", true).empty());
  CHECK(entries_in("05 81 00 00 00  42 00  00 00", true).empty());
}

TEST_CASE_METHOD(Line, "Frames show their fields and a summary") {
  start_up("F1");
  const FrameNumber status = raw("10 09 02 49 54 16");
  raw("10 02 09 00 0B 16");
  const FrameNumber token = raw("DC 02 02");
  const FrameNumber clear = global_control("0A 01");
  request(sap::set_slave_address, "05 1234 00");
  acknowledge();

  const Analysis result = analysis();
  CHECK(result.field(3, "profibus.dsap") == "61");
  CHECK(result.field(3, "profibus.prm.watchdog_ms") == "100");
  CHECK(result.summary(3) == "2 → 3 Set_Prm; ident 0x1234, watchdog 100 ms");
  CHECK(result.summary(4) == "3 → 2 Set_Prm answer; short acknowledge");
  CHECK(result.summary(status) == "2 → 9 FDL status");
  CHECK(result.summary(clear) == "2 → all Global_Control; Clear; Freeze");
  CHECK(result.field(token, "profibus.live.masters") == "2");
  CHECK(result.field(token, "profibus.live.slaves") == "3 9");
  CHECK(result.device_ids() == Strings{"profibus/3", "profibus/9"});
  CHECK(accesses_of(result) == Strings{"write Set_Slave_Add = 5"});
  CHECK(result.unlisted_fields().empty());
}

TEST_CASE_METHOD(Line, "A malformed telegram names its field, and the rest is kept") {
  raw("3C 3E F0 16");
  start_up("F1");
  const FrameNumber bad = raw("68 05 06 68 83 82 5D 3C 3E DC 16");
  exchange("0000 0000", "0000 0000");
  const Analysis result = analysis();
  CHECK(frames_of(result.finding("frame.malformed")) == std::vector{bad});
  CHECK_THAT(
      result.finding("frame.malformed").title + result.finding("frame.malformed").explanation,
      Contains("differs from the length"));
  CHECK(link_states_of(result).back() == "Data_Exchange");
}

TEST_CASE_METHOD(Line, "Modbus RTU is not taken for PROFIBUS, even from units 0x10 and 0x68") {
  capture = CaptureBuilder(LinkType::serial);
  raw("10 03 0000 0001 874B");
  raw("10 03 02 0000 4447");
  raw("68 03 0000 0001 8D33");
  CHECK_FALSE(analysis().report().capture.buses.contains("profibus"));
}

TEST_CASE_METHOD(Line, "Any data in a well-framed telegram is survived") {
  std::uint32_t state = 1;
  const auto next = [&] { return (state = state * 1664525 + 1013904223) >> 24; };
  const auto noise = [&](std::string_view start) {
    std::string data(start);
    for (std::uint32_t size = next() % 24; size > 0; --size) {
      data += fmt::format("{:02X}", next() % 3 == 0 ? next() : next() % 4);
    }
    return data;
  };
  ident = "0959";
  start_up("F3 F5");
  constexpr std::array saps{Sap{}, Sap{51}, Sap{55}, Sap{58}, Sap{59}, Sap{60}, Sap{61}, Sap{62}};
  for (int i = 0; i < 200; ++i) {
    request(saps[next() % saps.size()], noise(""));
    answer(noise(""));
    acyclic(noise("5F 01 2F 0E 01 02 01 01 10"), noise("5E 01 2F 08 01"));
  }
  const Analysis result = analysis();
  CHECK(result.device_ids() == Strings{"profibus/3"});
  CHECK(result.unlisted_fields().empty());
}
