#pragma once

#include <condition_variable>
#include <deque>
#include <memory>
#include <mutex>
#include <optional>

#include "fieldlens/wire/bytes.hpp"
#include "fieldlens/wire/moment.hpp"

namespace fieldlens::live {

/// The newest part of one growing pcapng. One thread appends, and never waits for a reader: a
/// reader that falls too far behind finds its bytes gone.
class Backlog {
 public:
  /// Whole blocks.
  struct Piece {
    std::uint64_t offset = 0;
    /// The wall times of its first and last frame.
    Duration first{};
    Duration last{};
    std::uint64_t frames = 0;
    Bytes bytes;

    std::uint64_t end() const { return offset + bytes.size(); }
  };
  using Pieces = std::vector<std::shared_ptr<const Piece>>;

  struct Limits {
    std::size_t bytes = 64 << 20;
    Duration age = Duration::max();
  };

  /// `header` describes the file and its interfaces, and is kept for good.
  Backlog(Bytes header, Limits limits);

  /// Sets the piece's offset.
  void append(Piece piece);

  const Bytes& header() const { return header_; }

  /// The pieces that end after `offset`, up to about `most` bytes. Waits for one for `patience`.
  /// The first begins after `offset` if what lay between is gone.
  Pieces after(std::uint64_t offset, std::size_t most, Duration patience = {}) const;
  /// The file's bytes from any offset, the header's included. None if they are gone.
  std::optional<Bytes> read(std::uint64_t offset, std::size_t most, Duration patience) const;
  /// The pieces with frames between two wall times.
  Pieces between(Duration from, Duration to) const;

  /// The size of the whole file.
  std::uint64_t end() const;

 private:
  const Bytes header_;
  const Limits limits_;

  mutable std::mutex mutex_;
  mutable std::condition_variable grown_;
  std::deque<std::shared_ptr<const Piece>> pieces_;
  std::uint64_t end_;
  std::size_t held_ = 0;
};

}  // namespace fieldlens::live
