#include "fuzz/frame_mutator.hpp"

#include <random>

#include "fieldlens/capture/pcapng_writer.hpp"
#include "fuzz/frame_list.hpp"

extern "C" std::size_t LLVMFuzzerMutate(std::uint8_t* data, std::size_t size, std::size_t most);

namespace fieldlens::fuzz {
namespace {

void mutate_bytes(Bytes& bytes, bool may_grow) {
  const std::size_t size = bytes.size();
  bytes.resize(size + (may_grow ? 32 : 0) + 1);
  const std::size_t mutated =
      LLVMFuzzerMutate(bytes.data(), std::max<std::size_t>(size, 1), bytes.size());
  // Most lengths are stated inside the frame too, so a frame that keeps its size gets further.
  bytes.resize(may_grow ? mutated : size);
}

void mutate(std::vector<OwnedFrame>& frames, std::minstd_rand& random) {
  const auto any = [&] {
    return frames.begin() + static_cast<std::ptrdiff_t>(random() % frames.size());
  };
  const auto chosen = any();
  switch (random() % 12) {
    case 0:
      frames.insert(any(), OwnedFrame(*chosen));
      break;
    case 1:
      frames.erase(chosen, std::min(frames.end() - 1, chosen + 1 + random() % 8));
      break;
    case 2: {
      const Duration pause = Duration(std::int64_t{1} << (10 + random() % 40));
      std::for_each(chosen, frames.end(), [&](OwnedFrame& frame) { frame.time += pause; });
      break;
    }
    case 3:
      std::swap(*chosen, *any());
      break;
    default:
      mutate_bytes(chosen->bytes, random() % 4 == 0);
  }
}

}  // namespace

Bytes with_mutated_frames(ByteView capture, std::size_t most, unsigned seed) {
  std::vector<OwnedFrame> frames = frames_in(capture);
  std::minstd_rand random(seed);
  for (auto left = 1 + random() % 4; left > 0 && !frames.empty(); --left) {
    mutate(frames, random);
  }
  Bytes file;
  PcapngWriter writer(PcapngWriter::into(file), {.start = std::chrono::hours(24 * 365)});
  for (const OwnedFrame& frame : frames) {
    const std::size_t fitting = file.size();
    writer.write({.at = {0, frame.time}, .link = frame.link, .bytes = frame.bytes});
    if (file.size() > most) {
      file.resize(fitting);
      break;
    }
  }
  file.resize(std::min(file.size(), most));
  return file;
}

}  // namespace fieldlens::fuzz
