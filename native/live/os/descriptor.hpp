#pragma once

#include <span>
#include <string>

#include "fieldlens/wire/bytes.hpp"
#include "fieldlens/wire/moment.hpp"
#include "fieldlens/wire/result.hpp"

// The headers in this folder are all that the live bridge asks of an operating system, and name
// nothing of one. A port replaces the sources beside them.

namespace fieldlens::live::os {

/// Something that can be waited for.
using Handle = int;
constexpr Handle no_handle = -1;
constexpr Handle standard_input = 0;

/// Returns once one of them has something to read, a signal came, or the time is up.
void wait_for_input(std::span<const Handle> handles, Duration longest);
bool has_input(Handle handle);

/// The part of `buffer` that was filled; empty if nothing is waiting. The end is an error.
Result<ByteView> read_some(Handle handle, std::span<std::uint8_t> buffer);

/// Owns an open file, port or socket. Errors give the cause only.
class Descriptor {
 public:
  explicit Descriptor(Handle handle = no_handle) : handle_(handle) {}
  Descriptor(Descriptor&& other) noexcept : handle_(std::exchange(other.handle_, no_handle)) {}
  Descriptor& operator=(Descriptor&& other) noexcept {
    std::swap(handle_, other.handle_);
    return *this;
  }
  ~Descriptor();

  static Result<Descriptor> create_file(const std::string& path);

  Handle handle() const { return handle_; }
  Result<ByteView> read(std::span<std::uint8_t> buffer) const { return read_some(handle_, buffer); }
  /// Writes all of it, unbuffered. Fails if the other end takes nothing for `patience`.
  Result<> write(ByteView bytes, Duration patience = std::chrono::seconds(1)) const;
  void truncate(std::uint64_t size) const;

 private:
  Handle handle_;
};

}  // namespace fieldlens::live::os
