#include "fieldlens/bus/ethercat/tracker/process_image.hpp"

#include <functional>

#include "fieldlens/bus/ethercat/tracker/pdos.hpp"

namespace fieldlens::ethercat {
namespace {

constexpr std::size_t most_streams = 512;
constexpr std::array<std::string_view, 2> drive_profile_ids{"cia402", "profidrive"};

using Scratch = std::array<std::uint8_t, longest_datagram + 1>;

/// Points into the frame if the window is whole bytes. Other bits are moved to `scratch`.
ByteView cut(ByteView image, const Window& window, Scratch& scratch) {
  if (window.is_whole_bytes()) {
    return image.subspan(window.first_bit / 8, window.bits / 8);
  }
  const std::size_t size = (window.bits + 7) / 8;
  std::fill_n(scratch.begin(), size, 0);
  for (std::size_t bit = 0; bit < window.bits; ++bit) {
    if (bit_at(image, window.first_bit + bit)) {
      scratch[bit / 8] |= static_cast<std::uint8_t>(1U << (bit % 8));
    }
  }
  return {scratch.data(), size};
}

AlState likely_state(const Slave& slave) {
  return slave.states.state().value_or(AlState::op);
}

bool exchanges(const Slave& slave, Direction direction) {
  return direction == Direction::output || (!slave.lost && likely_state(slave) >= AlState::safe_op);
}

/// Without the time and the data.
ProcessData cycle_of(const Slave& slave, ChannelId channel, Direction direction) {
  ProcessData event{.device = slave.id, .channel = channel, .direction = direction};
  if (slave.may_hold_drive) {
    event.conventions.profiles = drive_profile_ids;
  }
  if (direction == Direction::output && likely_state(slave) != AlState::op) {
    event.ignored_because = to_string(likely_state(slave));
  }
  return event;
}

void deliver(Slave& slave, ChannelId channel, Direction direction, ByteView data,
             const Scene& scene) {
  if (!exchanges(slave, direction)) {
    return;
  }
  if (slave.outdated) {
    slave.ensure_address(scene);
    announce_process_data(slave, scene);
  }
  ProcessData event = cycle_of(slave, channel, direction);
  event.at = scene.at;
  event.data = data;
  scene.events.on(event);
}

/// Outputs are taken from the outgoing frame where the capture has it.
bool shows_outputs(const Passage& passage) {
  return !passage.sent_at;
}

bool is_shown(const Window& window, const Datagram& datagram, const Passage& passage) {
  return window.direction == Direction::output
             ? shows_outputs(passage) && !(passage.returning && window.overwritten)
             : datagram.working_counter > 0;
}

bool is_blank(ByteView data) {
  return std::all_of(data.begin(), data.end(), [](std::uint8_t byte) { return byte == 0; });
}

void deliver_windows(const Route& route, const Datagram& datagram, const Passage& passage,
                     bool all_answered, Segment& segment, const Scene& scene) {
  Scratch scratch;
  for (const Window& window : route.windows) {
    if (!is_shown(window, datagram, passage)) {
      continue;
    }
    const ByteView data = cut(datagram.data, window, scratch);
    // A slave that does not answer leaves the master's zeros where its inputs would be.
    if (window.direction == Direction::output || all_answered || !is_blank(data)) {
      deliver(segment[window.device], window.channel, window.direction, data, scene);
    }
  }
}

template <class Visit>
void for_each_receiver(const Route& route, Segment& segment, Visit visit) {
  std::optional<DeviceId> previous;
  for (const Window& window : route.windows) {
    if (window.direction == Direction::output &&
        std::exchange(previous, window.device) != window.device) {
      visit(segment[window.device]);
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
    expected = stream->counter.take(datagram, route, is_steady(route), segment, scene);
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
    for_each_receiver(route, segment,
                      [&](Slave& slave) { slave.receive_outputs(*passage.clock, scene.at); });
  }
}

bool ProcessImage::plan(const Datagram& datagram, const Passage& passage, ByteView frame,
                        Segment& segment, Routine& routine) {
  Stream* const stream = stream_of(datagram, segment);
  if (stream == nullptr) {
    return false;
  }
  const Route& route = *stream->route;
  CounterWatch& counter = stream->counter;
  if (route.slaves.empty() ||
      !std::all_of(route.windows.begin(), route.windows.end(),
                   std::mem_fn(&Window::is_whole_bytes)) ||
      (passage.returning &&
       !counter.is_used_to(datagram.working_counter, route, is_steady(route)))) {
    return false;
  }
  if (passage.returning) {
    routine.counts.push_back({&counter, counter.changes()});
  }
  for (const DeviceId device : route.slaves) {
    routine.concern(segment[device]);
  }
  const auto start = static_cast<std::size_t>(datagram.data.data() - frame.data());
  for (const Window& window : route.windows) {
    const Slave& slave = segment[window.device];
    if (is_shown(window, datagram, passage) && exchanges(slave, window.direction)) {
      routine.cycles.push_back(cycle_of(slave, window.channel, window.direction));
      routine.places.push_back({start + window.first_bit / 8, window.bits / 8});
    }
  }
  for_each_receiver(route, segment, [&](Slave& slave) { routine.receivers.push_back(&slave); });
  return true;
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
