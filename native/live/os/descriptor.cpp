#include "live/os/descriptor.hpp"

#include <fcntl.h>
#include <poll.h>
#include <unistd.h>

#include <tuple>

#include "live/os/failure.hpp"

namespace fieldlens::live::os {
namespace {

bool wait_for(std::span<const Handle> handles, short events, Duration longest) {
  std::vector<pollfd> watched;
  for (const Handle handle : handles) {
    watched.push_back({handle, events, 0});
  }
  longest = std::max(longest, Duration::zero());
  const auto whole = std::chrono::floor<std::chrono::seconds>(longest);
  const timespec timeout{whole.count(), (longest - whole).count()};
  return ppoll(watched.data(), watched.size(), &timeout, nullptr) > 0;
}

}  // namespace

void wait_for_input(std::span<const Handle> handles, Duration longest) {
  wait_for(handles, POLLIN, longest);
}

bool has_input(Handle handle) {
  return wait_for({&handle, 1}, POLLIN, {});
}

Result<ByteView> read_some(Handle handle, std::span<std::uint8_t> buffer) {
  const ssize_t size = ::read(handle, buffer.data(), buffer.size());
  if (size > 0) {
    return ByteView(buffer.first(size));
  }
  if (size == 0) {
    return Error{"the other end has gone"};
  }
  return would_block() ? Result<ByteView>(ByteView()) : last_failure();
}

Descriptor::~Descriptor() {
  if (handle_ != no_handle) {
    close(handle_);
  }
}

Result<Descriptor> Descriptor::create_file(const std::string& path) {
  const Handle file = open(path.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666);
  return file >= 0 ? Result<Descriptor>(Descriptor(file)) : last_failure();
}

Result<> Descriptor::write(ByteView bytes, Duration patience) const {
  while (!bytes.empty()) {
    const ssize_t size = ::write(handle_, bytes.data(), bytes.size());
    if (size >= 0) {
      bytes = bytes.subspan(size);
    } else if (!would_block()) {
      return last_failure();
    } else if (!wait_for({&handle_, 1}, POLLOUT, patience)) {
      return Error{"the other end takes no more"};
    }
  }
  return {};
}

void Descriptor::truncate(std::uint64_t size) const {
  // A pipe or a device cannot be cut, and need not be.
  std::ignore = ftruncate(handle_, static_cast<off_t>(size));
}

}  // namespace fieldlens::live::os
