#include "live/watch/backlog.hpp"

namespace fieldlens::live {
namespace {

std::size_t memory_of(const Backlog::Piece& piece) {
  return piece.bytes.capacity() + 2 * sizeof piece;
}

}  // namespace

Backlog::Backlog(Bytes header, Limits limits)
    : header_(std::move(header)), limits_(limits), end_(header_.size()) {}

void Backlog::append(Piece piece) {
  const Duration now = piece.last;
  const std::lock_guard lock(mutex_);
  piece.offset = end_;
  end_ = piece.end();
  held_ += memory_of(piece);
  pieces_.push_back(std::make_shared<const Piece>(std::move(piece)));
  while (pieces_.size() > 1 &&
         (held_ > limits_.bytes || now - pieces_.front()->last > limits_.age)) {
    held_ -= memory_of(*pieces_.front());
    pieces_.pop_front();
  }
  grown_.notify_all();
}

Backlog::Pieces Backlog::after(std::uint64_t offset, std::size_t most, Duration patience) const {
  std::unique_lock lock(mutex_);
  grown_.wait_for(lock, patience, [&] { return end_ > offset; });
  auto piece = std::partition_point(pieces_.begin(), pieces_.end(),
                                    [&](const auto& each) { return each->end() <= offset; });
  Pieces taken;
  for (std::size_t size = 0; piece != pieces_.end() && size < most; ++piece) {
    size += (*piece)->bytes.size();
    taken.push_back(*piece);
  }
  return taken;
}

std::optional<Bytes> Backlog::read(std::uint64_t offset, std::size_t most,
                                   Duration patience) const {
  Bytes bytes;
  fieldlens::append(bytes, slice(header_, offset));
  offset += bytes.size();
  for (const auto& piece : after(offset, most, bytes.empty() ? patience : Duration())) {
    if (piece->offset > offset) {
      return std::nullopt;
    }
    fieldlens::append(bytes, slice(piece->bytes, offset - piece->offset));
    offset = piece->end();
  }
  return bytes;
}

Backlog::Pieces Backlog::between(Duration from, Duration to) const {
  const std::lock_guard lock(mutex_);
  Pieces taken;
  std::copy_if(pieces_.begin(), pieces_.end(), std::back_inserter(taken),
               [&](const auto& piece) { return piece->last >= from && piece->first <= to; });
  return taken;
}

std::uint64_t Backlog::end() const {
  const std::lock_guard lock(mutex_);
  return end_;
}

}  // namespace fieldlens::live
