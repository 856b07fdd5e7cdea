#include "fieldlens/wire/reader.hpp"

#include <catch2/catch.hpp>

#include "fieldlens/wire/text.hpp"
#include "support/files.hpp"

namespace fieldlens::test {
namespace {

constexpr Field first_field{"test.first", "First"};
constexpr Field second_field{"test.second", "Second"};

TEST_CASE("a reader reads numbers in either byte order") {
  const Bytes bytes = from_hex("0102 0102 010203");
  Reader in(bytes);
  CHECK(in.le16() == 0x0201);
  CHECK(in.be16() == 0x0102);
  CHECK(in.number(3, ByteOrder::big) == 0x010203);
  CHECK((in.ok() && in.empty()));
}

TEST_CASE("a read past the end fails for good, and blames the first field that did not fit") {
  const Bytes bytes = from_hex("01 02 03");
  Dissection dissection;
  Reader in(bytes, dissection);
  CHECK(in.le32(first_field) == 0);
  CHECK(in.u8(second_field) == 0);
  CHECK_FALSE(in.ok());
  CHECK(dissection.malformation.value_or(Malformation()).field == &first_field);
}

TEST_CASE("the failure of a part does not spread to the whole") {
  const Bytes bytes = from_hex("01 02");
  Reader in(bytes);
  Reader part = in.take(1);
  part.le16();
  CHECK_FALSE(part.ok());
  CHECK(in.u8() == 2);
  CHECK_FALSE(in.take(1).ok());
}

TEST_CASE("text from a file is made printable") {
  CHECK(printable("Pr\xFC"
                  "fstand") == "Prüfstand");
  CHECK(printable("Prüfstand") == "Prüfstand");
  CHECK(printable(std::string_view("a\x1B[0m\0\0", 7)) == "a\\x1b[0m");
}

}  // namespace
}  // namespace fieldlens::test
