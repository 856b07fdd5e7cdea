#include "fieldlens/model/bus/canopen/pdo_service.hpp"

#include <utility>

namespace fieldlens::model::canopen {
namespace {

constexpr std::size_t pdos_each_way = 32;
constexpr std::size_t predefined_pdos = 4;
constexpr std::uint8_t inhibit_time_subindex = 3;
constexpr std::uint32_t no_remote_requests = 0x4000'0000;
constexpr std::uint16_t pdo_length_error = 0x8210;

namespace transmission {
constexpr std::uint8_t on_change_at_sync = 0;
constexpr std::uint8_t last_synchronous = 240;
constexpr std::uint8_t on_request = 253;
constexpr std::uint8_t on_event = 254;
}  // namespace transmission

constexpr bool is_valid(std::uint64_t cob_id) {
  return (cob_id & codec::cob::invalid) == 0;
}

AbortCode check_cob_id(std::uint64_t present, std::uint64_t wanted) {
  const auto identifier = static_cast<std::uint32_t>(wanted & codec::cob::identifier_mask);
  const bool is_extended = (wanted & codec::cob::extended) != 0;
  const bool moves = identifier != (present & codec::cob::identifier_mask);
  const bool is_unusable = !is_extended && (identifier > 0x7FF || codec::is_restricted(identifier));
  return is_valid(wanted) && (is_unusable || (moves && is_valid(present)))
             ? objects::aborts::out_of_range
             : 0;
}

}  // namespace

std::uint32_t predefined_cob_id(Direction direction, std::size_t pdo, codec::NodeId node) {
  if (pdo >= predefined_pdos) {
    return codec::cob::invalid;
  }
  return (direction == Direction::output ? codec::cob::first_rpdo : codec::cob::first_tpdo) +
         static_cast<std::uint32_t>(pdo) * codec::cob::pdo_stride + node;
}

PdoService::PdoService(Device& device, objects::Server& objects, codec::NodeId node)
    : device_(&device), objects_(&objects) {
  namespace part = codec::pdo_parameter;
  constexpr auto writable = objects::Rights::read_write;
  for (const Direction direction : objects::both_directions) {
    for (std::uint16_t pdo = 0; pdo < pdos_each_way; ++pdo) {
      const std::uint16_t index = objects::communication_index(direction, pdo);
      const bool is_mapped = objects.factory_pdos().of(direction).contains(pdo);
      const bool sends = direction == Direction::input;
      objects.add({index, 0}, 8, sends ? part::event_timer : part::transmission_type);
      objects.add({index, part::cob_id}, 32,
                  predefined_cob_id(direction, pdo, node) | (is_mapped ? 0 : codec::cob::invalid),
                  writable);
      objects.add({index, part::transmission_type}, 8, transmission::on_event, writable);
      if (sends) {
        objects.add({index, inhibit_time_subindex}, 16, 0, writable);
        objects.add({index, part::event_timer}, 16, 0, writable);
      }
      if (!is_mapped) {
        objects.add_mapping(objects::mapping_index(direction, pdo), {});
      }
    }
  }
}

AbortCode PdoService::check(ObjectAddress object, std::uint64_t value) const {
  if (object.index < dictionary::object::rpdo_communication ||
      dictionary::is_pdo_mapping(object.index)) {
    return 0;
  }
  const std::uint64_t cob_id = objects_->number({object.index, codec::pdo_parameter::cob_id});
  const bool sends = object.index >= dictionary::object::tpdo_communication;
  switch (object.subindex) {
    case codec::pdo_parameter::cob_id:
      return check_cob_id(cob_id, value);
    case codec::pdo_parameter::transmission_type:
      return value > transmission::last_synchronous &&
                     value < (sends ? transmission::on_request : transmission::on_event)
                 ? objects::aborts::out_of_range
                 : 0;
    case inhibit_time_subindex:
      return is_valid(cob_id) && value != objects_->number(object) ? objects::aborts::out_of_range
                                                                   : 0;
    default:
      return 0;
  }
}

void PdoService::start() {
  pdos_ = {};
  revision_ = 0;
}

void PdoService::refresh() {
  if (std::exchange(revision_, objects_->revision()) == objects_->revision()) {
    return;
  }
  for (const Direction direction : objects::both_directions) {
    Pdos& pdos = pdos_[objects::side_of(direction)];
    for (std::size_t number = 0; number < pdos_each_way; ++number) {
      const auto setting = [&](std::uint8_t subindex) {
        return objects_->number({objects::communication_index(direction, number), subindex});
      };
      const objects::Mapping mapping = objects_->mapping(objects::mapping_index(direction, number));
      if (mapping.empty() || !is_valid(setting(codec::pdo_parameter::cob_id))) {
        pdos.erase(number);
        continue;
      }
      Pdo& pdo = pdos[number];
      pdo.cob_id = setting(codec::pdo_parameter::cob_id);
      pdo.type = static_cast<std::uint8_t>(setting(codec::pdo_parameter::transmission_type));
      pdo.inhibit_time = std::chrono::microseconds(100 * setting(inhibit_time_subindex));
      pdo.event_time = std::chrono::milliseconds(setting(codec::pdo_parameter::event_timer));
      pdo.image = objects_->image(mapping, direction);
    }
  }
}

void PdoService::receive(const Packet& packet, Port& port) {
  refresh();
  const Direction direction = packet.can.remote ? Direction::input : Direction::output;
  for (auto& [number, pdo] : pdos_[objects::side_of(direction)]) {
    if (!has_cob_id(packet, pdo.cob_id)) {
      continue;
    }
    if (!packet.can.remote) {
      take(pdo, packet.payload);
    } else if ((pdo.cob_id & no_remote_requests) == 0) {
      send(pdo, sample(pdo), packet.at.time, port);
    }
  }
}

void PdoService::take(Pdo& pdo, ByteView data) {
  if (data.size() < pdo.image.size) {
    too_short_ = pdo.cob_id;
    objects_->report(pdo_length_error);
    return;
  }
  if (too_short_ == pdo.cob_id) {
    too_short_.reset();
    objects_->report(pdo_length_error, true);
  }
  if (pdo.type <= transmission::last_synchronous) {
    pdo.data = Bytes(data.begin(), data.end());
  } else {
    device_->take_outputs(pdo.image.layout, data);
  }
}

void PdoService::synchronise(Duration now, Port& port) {
  refresh();
  for (auto& [number, pdo] : pdos_[objects::side_of(Direction::input)]) {
    if (pdo.type > transmission::last_synchronous || ++pdo.syncs < pdo.type) {
      continue;
    }
    pdo.syncs = 0;
    Bytes data = sample(pdo);
    if (pdo.type != transmission::on_change_at_sync || data != pdo.data) {
      send(pdo, std::move(data), now, port);
    }
  }
  for (auto& [number, pdo] : pdos_[objects::side_of(Direction::output)]) {
    if (const std::optional<Bytes> data = std::exchange(pdo.data, std::nullopt)) {
      device_->take_outputs(pdo.image.layout, *data);
    }
  }
}

Duration PdoService::send_events(Duration now, Port& port) {
  refresh();
  Duration next = never;
  for (auto& [number, pdo] : pdos_[objects::side_of(Direction::input)]) {
    if (pdo.type < transmission::on_event) {
      continue;
    }
    const bool has_timer = pdo.event_time > Duration::zero();
    const bool is_due = has_timer && now >= pdo.sent_at + pdo.event_time;
    // A ramp changes the inputs all the time, so that every frame heard would cause another.
    const Duration pause = is_due ? pdo.inhibit_time : std::max(pdo.inhibit_time, scan_period);
    if (!pdo.data || now >= pdo.sent_at + pause) {
      if (Bytes data = sample(pdo); is_due || data != pdo.data) {
        send(pdo, std::move(data), now, port);
      }
    }
    if (has_timer) {
      next = std::min(next, pdo.sent_at + std::max(pdo.event_time, pdo.inhibit_time));
    }
  }
  return next;
}

Bytes PdoService::sample(const Pdo& pdo) const {
  Bytes data(pdo.image.size);
  device_->fill_inputs(pdo.image.layout, data);
  return data;
}

void PdoService::send(Pdo& pdo, Bytes data, Duration now, Port& port) {
  send_frame(port, pdo.cob_id, data);
  pdo.data = std::move(data);
  pdo.sent_at = now;
}

}  // namespace fieldlens::model::canopen
