#include "crossing.hpp"

namespace fieldlens::wasm {

ByteView copy_in(const val& bytes) {
  static Bytes buffer;
  buffer.resize(bytes["length"].as<std::size_t>());
  val(emscripten::typed_memory_view(buffer.size(), buffer.data())).call<void>("set", bytes);
  return buffer;
}

}  // namespace fieldlens::wasm
