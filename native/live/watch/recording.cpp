#include "live/watch/recording.hpp"

#include <fmt/core.h>

namespace fieldlens::live {

Result<Recording> Recording::create(const std::string& path, ByteView header) {
  Result<os::Descriptor> file = os::Descriptor::create_file(path);
  if (!file) {
    return Error{fmt::format("cannot create {}: {}", path, file.error().message)};
  }
  Recording recording(std::move(*file), path);
  const Result<> begun = recording.add(header);
  return begun ? Result<Recording>(std::move(recording)) : begun.error();
}

Result<> Recording::add(ByteView blocks) {
  if (const Result<> written = file_.write(blocks); !written) {
    file_.truncate(size_);
    return Error{fmt::format("cannot write {}: {}", path_, written.error().message)};
  }
  size_ += blocks.size();
  return {};
}

}  // namespace fieldlens::live
