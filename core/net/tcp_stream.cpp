#include "fieldlens/net/tcp_stream.hpp"

namespace fieldlens::net {
namespace {

/// A segment further than this from its expected place is of another connection on the same ports.
constexpr std::int32_t sequence_window = 128 * 1024;
constexpr std::size_t most_early_segments = 16;

bool holds_whole_messages(ByteView bytes, Framer framer) {
  while (!bytes.empty()) {
    const Cut cut = framer(bytes);
    if (cut.kind != Cut::Kind::message || cut.size == 0 || cut.size > bytes.size()) {
      return false;
    }
    bytes = bytes.subspan(cut.size);
  }
  return true;
}

/// The framer's verdict, with a message only if all of it is there.
Cut cut_front(ByteView bytes, Framer framer, bool at_boundary) {
  const Cut cut = framer(bytes);
  if (cut.kind != Cut::Kind::message) {
    return bytes.size() > TcpStream::longest_message ? Cut::invalid() : cut;
  }
  if (cut.size == 0 || cut.size > TcpStream::longest_message) {
    return Cut::invalid();
  }
  if (cut.size > bytes.size()) {
    return Cut::need_more();
  }
  // Data can look like a header, but rarely twice in a row.
  const bool doubtful = !at_boundary && cut.size < bytes.size() &&
                        framer(bytes.subspan(cut.size)).kind == Cut::Kind::invalid;
  return doubtful ? Cut::invalid() : cut;
}

}  // namespace

bool TcpStream::lacks_bytes_before(std::uint32_t sequence) const {
  // FIN takes a sequence number too.
  return started_ && ahead(sequence) > 1 && ahead(sequence) < sequence_window;
}

std::int32_t TcpStream::ahead(std::uint32_t sequence) const {
  return static_cast<std::int32_t>(sequence - next_);
}

void TcpStream::restart(std::uint32_t sequence, bool at_boundary) {
  *this = {};
  started_ = true;
  at_boundary_ = at_boundary;
  next_ = sequence;
}

void TcpStream::add_segment(const TcpHeader& header, ByteView payload, Delivery& delivery) {
  const std::uint32_t sequence = header.sequence + (header.syn ? 1 : 0);
  if (header.syn) {
    restart(sequence, true);
  }
  if (payload.empty() || header.reset) {
    return;
  }
  if (!started_ || ahead(sequence) > sequence_window || ahead(sequence) < -sequence_window) {
    delivery.arrival.after_gap = started_;
    restart(sequence, false);
  }
  // A retransmission may overlap what is known in several places.
  delivery.arrival.repeated = true;
  for (std::size_t offset = 0; offset < payload.size();) {
    const std::uint32_t at = sequence + static_cast<std::uint32_t>(offset);
    const Stretch stretch = stretch_from(at);
    const ByteView piece = slice(payload, offset, stretch.size);
    offset += piece.size();
    if (stretch.known) {
      continue;
    }
    delivery.arrival.repeated = false;
    if (at == next_) {
      consume(piece, delivery);
      catch_up(delivery);
      delivery.arrival.waiting = !partial_.empty();
    } else {
      add_early(at, piece, delivery);
    }
  }
}

TcpStream::Stretch TcpStream::stretch_from(std::uint32_t sequence) const {
  if (ahead(sequence) < 0) {
    return {true, next_ - sequence};
  }
  for (const EarlySegment& segment : early_) {
    if (ahead(sequence) < ahead(segment.sequence)) {
      return {false, segment.sequence - sequence};
    }
    if (ahead(sequence) < ahead(segment.end())) {
      return {true, segment.end() - sequence};
    }
  }
  return {false, SIZE_MAX};
}

void TcpStream::add_early(std::uint32_t sequence, ByteView payload, Delivery& delivery) {
  const auto place = std::find_if(early_.begin(), early_.end(), [&](const EarlySegment& segment) {
    return ahead(segment.sequence) > ahead(sequence);
  });
  delivery.arrival.after_gap |= place == early_.begin() || std::prev(place)->end() != sequence;
  const bool whole = holds_whole_messages(payload, delivery.framer);
  early_.insert(place, {sequence, static_cast<std::uint32_t>(payload.size()),
                        whole ? Bytes() : Bytes(payload.begin(), payload.end())});

  const auto gap_is_final = [&] {
    return early_.size() > most_early_segments ||
           (acknowledged_ && ahead(*acknowledged_) >= ahead(early_.front().sequence));
  };
  while (!early_.empty() && gap_is_final()) {
    next_ = early_.front().sequence;
    partial_.clear();
    at_boundary_ = false;
    catch_up(delivery);
  }
  for (ByteView rest = whole ? payload : ByteView{}; !rest.empty();) {
    const std::size_t size = delivery.framer(rest).size;
    delivery.call(delivery.receiver, rest.first(size));
    ++delivery.arrival.messages;
    rest = rest.subspan(size);
  }
  delivery.arrival.waiting = !whole && (!early_.empty() || !partial_.empty());
}

/// Takes in the early segments that now follow on.
void TcpStream::catch_up(Delivery& delivery) {
  while (!early_.empty() && ahead(early_.front().sequence) <= 0) {
    const EarlySegment segment = std::move(early_.front());
    early_.erase(early_.begin());
    if (segment.bytes.empty()) {
      partial_.clear();
      at_boundary_ = true;
      next_ = segment.end();
    } else {
      consume(segment.bytes, delivery);
    }
  }
}

void TcpStream::consume(ByteView bytes, Delivery& delivery) {
  next_ += static_cast<std::uint32_t>(bytes.size());
  if (!at_boundary_ && !partial_.empty() && holds_whole_messages(bytes, delivery.framer)) {
    delivery.arrival.skipped += partial_.size();
    partial_.clear();
  }
  if (partial_.empty()) {
    append(partial_, deliver_messages(bytes, delivery));
    return;
  }
  append(partial_, bytes);
  const std::size_t left = deliver_messages(partial_, delivery).size();
  partial_.erase(partial_.begin(), partial_.end() - static_cast<std::ptrdiff_t>(left));
}

/// Returns the start of a message that is not complete.
ByteView TcpStream::deliver_messages(ByteView bytes, Delivery& delivery) {
  while (!bytes.empty()) {
    const Cut cut = cut_front(bytes, delivery.framer, at_boundary_);
    if (cut.kind == Cut::Kind::need_more) {
      break;
    }
    if (cut.kind == Cut::Kind::invalid) {
      delivery.arrival.invalid |= at_boundary_;
      ++delivery.arrival.skipped;
      at_boundary_ = false;
      bytes = bytes.subspan(1);
      continue;
    }
    at_boundary_ = true;
    delivery.call(delivery.receiver, bytes.first(cut.size));
    ++delivery.arrival.messages;
    bytes = bytes.subspan(cut.size);
  }
  return bytes;
}

}  // namespace fieldlens::net
