#include "fieldlens/model/bus/profinet/cyclic_link.hpp"

namespace fieldlens::model::profinet {

CyclicLink::CyclicLink(const pn::ConnectRequest& request, Direction sent, const Path& path,
                       Duration now)
    : sent_(sent), path_(path), next_frame_at_(now) {
  for (const pn::Iocr& iocr : request.iocrs) {
    (direction_of(iocr) == sent ? provided_ : consumed_) = iocr;
  }
}

void CyclicLink::send(const Assembly& assembly, const Telegrams& telegrams, bool is_ready,
                      std::uint8_t data_status, Duration now, Port& port) {
  constexpr unsigned priority = 6;
  Bytes data(provided_.data_length);
  for (const pn::FramePlace& place : provided_.data_objects) {
    const Submodule* submodule = is_ready ? assembly.find(place.address) : nullptr;
    if (submodule == nullptr) {
      continue;
    }
    const std::size_t size = submodule->size(sent_);
    const std::size_t channel = submodule->channel.value_or(telegrams.size());
    const std::optional<Bytes> telegram =
        channel < telegrams.size() ? telegrams[channel] : std::nullopt;
    if (telegram) {
      const ByteView part = slice(*telegram, submodule->offsets[pi::side_of(sent_)], size);
      std::copy(part.begin(), part.end(), data.begin() + place.offset);
    }
    if (submodule->has_status && (telegram || size == 0)) {
      data[place.offset + size] = pn::ioxs_good;
    }
  }
  for (const pn::FramePlace& place : provided_.consumer_statuses) {
    if (is_ready && assembly.find(place.address) != nullptr) {
      data[place.offset] = pn::ioxs_good;
    }
  }
  Writer out;
  out.bytes(data).be16(cycle_counter_).u8(data_status).u8(0);
  send_realtime(port, path_, provided_.frame_id, out.view(), priority);

  cycle_counter_ = static_cast<std::uint16_t>(cycle_counter_ + provided_.ticks());
  const Duration cycle = provided_.cycle();
  next_frame_at_ = (now - next_frame_at_ < cycle ? next_frame_at_ : now) + cycle;
}

std::optional<Telegrams> CyclicLink::receive(const Assembly& assembly, const RealtimeFrame& frame,
                                             Duration now) {
  Reader in(frame.content);
  const ByteView data = in.bytes(consumed_.data_length);
  const pn::CyclicStatus status = pn::read_cyclic_status(in);
  if (frame.id != consumed_.frame_id || !in.ok() || !status.has(pn::data_status::valid) ||
      status.transfer_status != 0) {
    return std::nullopt;
  }
  // The timer is looked at once in each send clock.
  expiry_ = now + consumed_.hold_time() + pn::clock_tick * consumed_.send_clock_factor;

  const Direction direction = direction_of(consumed_);
  std::vector<Bytes> gathered(assembly.channels.size());
  for (const Submodule& submodule : assembly.submodules) {
    const std::size_t size = submodule.size(direction);
    const auto place =
        std::find_if(consumed_.data_objects.begin(), consumed_.data_objects.end(),
                     [&](const pn::FramePlace& some) { return some.address == submodule.address; });
    if (submodule.channel && place != consumed_.data_objects.end() &&
        (!submodule.has_status || (data[place->offset + size] & pn::ioxs_good) != 0)) {
      append(gathered[*submodule.channel], data.subspan(place->offset, size));
    }
  }
  Telegrams telegrams(gathered.size());
  for (std::size_t channel = 0; channel < gathered.size(); ++channel) {
    if (status.has(pn::data_status::run) && status.has(pn::data_status::primary) &&
        gathered[channel].size() == assembly.channels[channel].size(direction)) {
      telegrams[channel] = std::move(gathered[channel]);
    }
  }
  return telegrams;
}

}  // namespace fieldlens::model::profinet
