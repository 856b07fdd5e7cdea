#pragma once

#include "live/os/descriptor.hpp"

namespace fieldlens::live {

/// A pcapng on disk that is valid after every call, even one that fails.
class Recording {
 public:
  static Result<Recording> create(const std::string& path, ByteView header);

  /// After a failure, the file is as it was before, and must not be added to.
  Result<> add(ByteView blocks);

 private:
  Recording(os::Descriptor file, std::string path)
      : file_(std::move(file)), path_(std::move(path)) {}

  os::Descriptor file_;
  std::string path_;
  std::uint64_t size_ = 0;
};

}  // namespace fieldlens::live
