// One libFuzzer program for every target. FIELDLENS_FUZZ names the target.

#include <cstdio>
#include <cstdlib>

#include "fuzz/frame_mutator.hpp"
#include "fuzz/targets.hpp"

namespace {

const fieldlens::fuzz::Target& chosen_target() {
  static const fieldlens::fuzz::Target target = [] {
    const char* name = std::getenv("FIELDLENS_FUZZ");
    fieldlens::fuzz::Target found = fieldlens::fuzz::find_target(name != nullptr ? name : "");
    if (!found.run) {
      std::fputs("FIELDLENS_FUZZ must name a target; see tests/fuzz/targets.hpp\n", stderr);
      std::_Exit(2);
    }
    return found;
  }();
  return target;
}

}  // namespace

extern "C" {

std::size_t LLVMFuzzerMutate(std::uint8_t* data, std::size_t size, std::size_t most);

int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  chosen_target().run({data, size});
  return 0;
}

std::size_t LLVMFuzzerCustomMutator(std::uint8_t* data, std::size_t size, std::size_t most,
                                    unsigned seed) {
  if (!chosen_target().takes_frames) {
    return LLVMFuzzerMutate(data, size, most);
  }
  const fieldlens::Bytes mutated = fieldlens::fuzz::with_mutated_frames({data, size}, most, seed);
  std::copy(mutated.begin(), mutated.end(), data);
  return mutated.size();
}
}
