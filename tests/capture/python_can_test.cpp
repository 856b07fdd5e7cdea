#include "python_can.hpp"

#include "python.hpp"

namespace fieldlens::test {
namespace {

/// Small containers make BLF objects run from one into the next.
Bytes written_by_python_can(std::string_view extension) {
  return python(R"(
import can, random
random.seed(1)
can.BLFWriter.max_container_size = 1000
with can.Logger(path) as log:
    for i in range(400):
        size, extended, remote = random.randrange(9), i % 3 == 0, i % 7 == 0
        fd = i % 5 == 0 and not remote and not path.endswith('csv')
        size = random.choice([1, 12, 64]) if fd else size * (not remote)
        log(can.Message(1.7e9 + i / 64, random.randrange(1 << (29 if extended else 11)), extended,
                        remote, i == 99, i % 2, size, random.randbytes(size), fd))
out(open(path, 'rb').read()))",
                {}, extension);
}

TEST_CASE("what python-can writes is read as python-can reads it") {
  const char* extension = GENERATE(".asc", ".blf", ".csv", ".log");
  CAPTURE(extension);
  CHECK(check_against_python_can(written_by_python_can(extension), extension) == 399);
}

TEST_CASE("a damaged BLF container costs only its own frames") {
  Bytes file = written_by_python_can(".blf");
  const Reading sound = read(file);
  CHECK(sound.format == "blf");
  CHECK(sound.count == 400);

  file[as_text(file).find("LOBJ", file.size() / 2) + 100] ^= 0x10;
  const Reading damaged = read(file);
  CHECK(damaged.count > 375);
  CHECK(damaged.count < 400);
  CHECK(damaged.frames.back() == sound.frames.back());
  REQUIRE_FALSE(damaged.damage.empty());
  CHECK_THAT(damaged.damage[0], Catch::Contains("the compressed data is damaged"));
}

}  // namespace
}  // namespace fieldlens::test
