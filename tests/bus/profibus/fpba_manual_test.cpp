// The worked examples of ABB's FPBA-01 manual.

#include <catch2/catch.hpp>

#include "line.hpp"

using namespace fieldlens;
using namespace fieldlens::test;

namespace {

struct Example {
  std::string_view name;
  std::string_view request;
  std::string_view response;
  Strings accesses;
};

/// An FPBA-01 that runs with PPO 2.
struct FpbaLine : Line {
  FpbaLine() {
    ident = "0959";
    start_up("F3 F5");
  }

  void cycle(std::string_view order, std::string_view reply, std::string_view pzd3 = "0000") {
    exchange(fmt::format("{} 047F 3415 0000 0000 0000 0000", order),
             fmt::format("{} 0337 3415 {} 0000 0000 0000", reply, pzd3), 2);
  }

  void by_pkw(std::string_view order, std::string_view reply) {
    cycle(order, idle);
    cycle(order, reply);
    cycle(idle, idle);
  }

  /// The adapter is busy at the first read, as the manual describes.
  void by_record(std::string_view written, std::string_view returned) {
    acyclic(written, written.substr(0, 11));
    acyclic("5E 01 2F F0", "DE 80 B5 00");
    acyclic("5E 01 2F F0", returned);
  }

  static constexpr std::string_view idle = "0000 0000 0000 0000";
};

Strings signals_of(const Analysis& analysis, Direction direction) {
  Strings names;
  for (const ChannelReport& channel : analysis.device("profibus/3").channels) {
    const Layout layout = channel.layout.value_or(Layout{});
    for (const Signal& signal : layout.signals) {
      if (channel.direction == direction) {
        names.push_back(signal.quantity.name);
      }
    }
  }
  return names;
}

}  // namespace

TEST_CASE_METHOD(FpbaLine, "The FPBA-01 manual's PKW examples") {
  const Example example = GENERATE(values<Example>({
      {"1", "6054 0B00 00000000", "4054 0B00 00000064", {"read 84.11 = 100"}},
      {"1, refused", "6054 0B00 00000000", "7054 0B00 00000003", {"read 84.11: error 3"}},
      {"2, 16 bits", "700C 0200 00000064", "400C 0200 00000064", {"write 12.02 = 100"}},
      {"2, 32 bits", "800C 0200 00000064", "500C 0200 00000064", {"write 12.02 = 100"}},
      {"3", "1396 0000 00000000", "1396 0000 00000002", {"read PNU 918 = 2"}},
      {"4", "23CB 0000 00000001", "13CB 0000 00000001", {"write PNU 971 = 1"}},
      {"5", "63B1 0100 00000000", "43B1 0100 00002300", {"read PNU 945[1] = 8960"}},
      {"6", "7393 0300 00000C02", "4393 0300 00000C02", {"write PNU 915[3] = 3074"}},
      {"7", "7394 0300 00000104", "4394 0300 00000104", {"write PNU 916[3] = 260"}},
  }));
  INFO("Example " << example.name);
  by_pkw(example.request, example.response);
  CHECK(accesses_of(analysis()) == example.accesses);
}

TEST_CASE_METHOD(FpbaLine, "The FPBA-01 manual's DP-V1 examples") {
  // Where a comment says "printed", the manual has a slip that is mended here.
  const Example example = GENERATE(values<Example>({
      {"1a",
       "5F 01 2F 0A 05 01 01 01 10 01 000C 0004",
       "5E 01 2F 08 05 01 01 01 42 01 0564",
       {"read 12.04 = 1380"}},
      // Printed with response ID 01.
      {"1a, refused",
       "5F 01 2F 0A 05 01 01 01 10 01 000C 0004",
       "5E 01 2F 08 05 81 01 01 44 01 0001",
       {"read 12.04: error 1"}},
      // Printed with 0030 for 30, and with function 5F in the answer.
      {"1b",
       "5F 01 2F 16 06 01 01 03 10 01 000C 0004 10 01 0014 0008 10 01 001E 0013",
       "5E 01 2F 10 06 01 01 03 42 01 0190 42 01 01F4 42 01 001E",
       {"read 12.04 = 400", "read 20.08 = 500", "read 30.19 = 30"}},
      {"2a",
       "5F 01 2F 0E 07 02 01 01 10 01 000C 0002 42 01 0258",
       "5E 01 2F 04 07 02 01 01",
       {"write 12.02 = 600"}},
      // Printed with length 14.
      {"2b",
       "5F 01 2F 18 08 02 01 02 10 01 000C 0002 10 01 0014 0008 42 01 012C 42 01 01F4",
       "5E 01 2F 04 08 02 01 02",
       {"write 12.02 = 300", "write 20.08 = 500"}},
      {"3",
       "5F 01 2F 0A 09 01 01 01 10 00 0396 0000",
       "5E 01 2F 08 09 01 01 01 42 01 0003",
       {"read PNU 918 = 3"}},
      // Printed with the answer to a read.
      {"4",
       "5F 01 2F 0E 0A 02 01 01 10 01 0393 0003 42 01 0C06",
       "5E 01 2F 04 0A 02 01 01",
       {"write PNU 915[3] = 3078"}},
      {"5",
       "5F 01 2F 0A 0B 01 01 01 10 01 0394 0003",
       "5E 01 2F 08 0B 01 01 01 42 01 0C05",
       {"read PNU 916[3] = 3077"}},
  }));
  INFO("Example " << example.name);
  by_record(example.request, example.response);
  CHECK(accesses_of(analysis()) == example.accesses);
}

TEST_CASE_METHOD(FpbaLine, "The FPBA-01 manual's mappings name PZD 3") {
  by_record("5F 01 2F 0E 0A 02 01 01 10 01 0393 0003 42 01 0C06", "5E 01 2F 04 0A 02 01 01");
  by_pkw("7394 0300 00000104", "4394 0300 00000104");
  cycle(idle, idle, "000B");
  const Analysis result = analysis();
  CHECK(signals_of(result, Direction::output).at(2) == "parameter_12_06");
  CHECK(signals_of(result, Direction::input).at(2) == "parameter_1_04");
  CHECK(result.signal("profibus/3", "parameter_1_04").back() == 11);
}
