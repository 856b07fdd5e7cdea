#include "fieldlens/bus/ethercat/tracker/process_image.hpp"

#include "fieldlens/bus/ethercat/tracker/pdos.hpp"

namespace fieldlens::ethercat {
namespace {

constexpr std::size_t most_streams = 512;
constexpr std::array<std::string_view, 2> drive_profile_ids{"cia402", "profidrive"};

using Scratch = std::array<std::uint8_t, longest_datagram + 1>;

/// Moves a window that is not whole bytes to the start of `scratch`.
[[gnu::noinline]] ByteView cut_bits(ByteView image, const Window& window, Scratch& scratch) {
  const std::size_t size = (window.bits + 7) / 8;
  std::fill_n(scratch.begin(), size, 0);
  for (std::size_t bit = 0; bit < window.bits; ++bit) {
    if (bit_at(image, window.first_bit + bit)) {
      scratch[bit / 8] |= static_cast<std::uint8_t>(1U << (bit % 8));
    }
  }
  return {scratch.data(), size};
}

ByteView cut(ByteView image, const Window& window, Scratch& scratch) {
  return (window.first_bit | window.bits) % 8 == 0
             ? image.subspan(window.first_bit / 8, window.bits / 8)
             : cut_bits(image, window, scratch);
}

[[gnu::noinline]] void bring_up_to_date(Slave& slave, const Scene& scene) {
  slave.ensure_address(scene);
  announce_process_data(slave, scene);
}

void deliver(Slave& slave, ChannelId channel, Direction direction, ByteView data,
             const Scene& scene) {
  const AlState state = slave.states.state().value_or(AlState::op);
  if (direction == Direction::input && (slave.lost || state < AlState::safe_op)) {
    return;
  }
  if (slave.outdated) [[unlikely]] {
    bring_up_to_date(slave, scene);
  }
  ProcessData event{
      .at = scene.at, .device = slave.id, .channel = channel, .direction = direction, .data = data};
  if (slave.may_hold_drive) {
    event.conventions.profiles = drive_profile_ids;
  }
  if (direction == Direction::output && state != AlState::op) {
    event.ignored_because = to_string(state);
  }
  scene.events.on(event);
}

/// Outputs are taken from the outgoing frame where the capture has it.
bool shows_outputs(const Passage& passage) {
  return !passage.sent_at;
}

[[gnu::noinline]] bool is_blank(ByteView data) {
  return std::all_of(data.begin(), data.end(), [](std::uint8_t byte) { return byte == 0; });
}

void deliver_windows(const Route& route, const Datagram& datagram, const Passage& passage,
                     bool all_answered, Segment& segment, const Scene& scene) {
  Scratch scratch;
  for (const Window& window : route.windows) {
    const bool is_output = window.direction == Direction::output;
    if (is_output ? !shows_outputs(passage) || (passage.returning && window.overwritten)
                  : datagram.working_counter == 0) {
      continue;
    }
    const ByteView data = cut(datagram.data, window, scratch);
    // A slave that does not answer leaves the master's zeros where its inputs would be.
    if (is_output || all_answered || !is_blank(data)) {
      deliver(segment[window.device], window.channel, window.direction, data, scene);
    }
  }
}

[[gnu::noinline]] void time_outputs(const Route& route, SystemTime clock, Segment& segment,
                                    const Scene& scene) {
  std::optional<DeviceId> previous;
  for (const Window& window : route.windows) {
    if (window.direction == Direction::output &&
        std::exchange(previous, window.device) != window.device) {
      Slave& slave = segment[window.device];
      slave.sync.receive_outputs(clock, scene.at, slave.states.state() == AlState::op);
    }
  }
}

}  // namespace

void ProcessImage::take_request(AlState state) {
  stopping_ = state != AlState::op;
  for (auto& entry : streams_) {
    entry.second.counter.forget_usual();
  }
}

ProcessImage::Stream* ProcessImage::stream_of(const Datagram& datagram, Segment& segment) {
  const std::uint64_t key = std::uint64_t{datagram.address} << 32 | datagram.data.size() << 8 |
                            static_cast<std::uint8_t>(datagram.command);
  Stream* const stream = streams_.find(key);
  if (stream != nullptr && stream->revision == segment.revision()) [[likely]] {
    return stream;
  }
  return reroute(key, datagram, segment);
}

ProcessImage::Stream* ProcessImage::reroute(std::uint64_t key, const Datagram& datagram,
                                            Segment& segment) {
  if (streams_.size() == most_streams && streams_.find(key) == nullptr) {
    return nullptr;
  }
  Stream& stream = streams_.add(key);
  stream.revision = segment.revision();
  stream.route = std::make_shared<const Route>(route_of(datagram, segment));
  return &stream;
}

void ProcessImage::follow(const Datagram& datagram, const Passage& passage, Segment& segment,
                          Reader& in, const Scene& scene) {
  Stream* stream = stream_of(datagram, segment);
  if (stream == nullptr) {
    return;
  }
  const Route& route = *stream->route;
  std::uint32_t expected = 0;
  if (passage.returning) {
    const bool steady = !stopping_ && !route.held_back;
    expected = stream->counter.take(datagram, route, steady, segment, scene);
  }
  if (expected > 0) {
    in.note(field::expected_counter, expected);
  }
  if (route.slaves.empty()) {
    follow_unattributed(*stream, datagram, passage, segment, scene);
    return;
  }
  for (const DeviceId device : route.slaves) {
    scene.events.frame_concerns(device);
  }
  deliver_windows(route, datagram, passage, datagram.working_counter >= expected, segment, scene);
  if (passage.clock) {
    time_outputs(route, *passage.clock, segment, scene);
  }
}

void ProcessImage::follow_unattributed(Stream& stream, const Datagram& datagram,
                                       const Passage& passage, Segment& segment,
                                       const Scene& scene) {
  if (!stream.stand_in && datagram.working_counter > 0) {
    if (const auto known = stand_ins_.find(datagram.address); known != stand_ins_.end()) {
      stream.stand_in = known->second;
    } else if (const std::optional<DeviceId> added = segment.add_unattributed()) {
      stream.stand_in = stand_ins_[datagram.address] = *added;
      first_unattributed_ = first_unattributed_.value_or(scene.at);
      scene.events.on(
          DeviceIdentified{.device = *added,
                           .identity = {.address = fmt::format("L0x{:08X}", datagram.address)},
                           .unattributed = true});
    }
  }
  if (!stream.stand_in) {
    return;
  }
  const DeviceId device = *stream.stand_in;
  const auto emit = [&](Direction direction) {
    scene.events.on(ProcessData{.at = scene.at,
                                .device = device,
                                .channel = static_cast<ChannelId>(direction),
                                .direction = direction,
                                .data = datagram.data,
                                .conventions = {.profiles = drive_profile_ids}});
  };
  scene.events.frame_concerns(device);
  if (datagram.traits().writes && shows_outputs(passage)) {
    emit(Direction::output);
  }
  if (datagram.traits().reads && datagram.working_counter > 0) {
    emit(Direction::input);
  }
}

void follow_direct_process_data(Slave& slave, const MemoryAccess& access, const Scene& scene) {
  const std::optional<std::size_t> n = slave.setup.sync_manager_at(access.address);
  const std::optional<SyncManager> manager = n ? slave.setup.sync_manager(*n) : std::nullopt;
  if (n && manager && manager->start == access.address &&
      access.written == (manager->direction == Direction::output)) {
    deliver(slave, static_cast<ChannelId>(*n), manager->direction, access.bytes(manager->buffer()),
            scene);
  }
}

}  // namespace fieldlens::ethercat
