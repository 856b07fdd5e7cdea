#include "fieldlens/model/bus/enip/admission.hpp"

#include "fieldlens/model/bus/cip/object_server.hpp"

namespace fieldlens::model::enip {
namespace {

namespace extended = cip::extended_status;

// Placeholders: no manual gives the connection points that take a heartbeat in place of outputs.
constexpr std::uint32_t input_only_point = 198;
constexpr std::uint32_t listen_only_point = 199;
constexpr std::uint32_t usual_shortest_cycle_us = 1000;

/// 0 if the key fits.
std::uint16_t key_mismatch(const cip::ElectronicKey& wanted, const cip::ElectronicKey& own) {
  const auto differs = [](unsigned asked, unsigned has) { return asked != 0 && asked != has; };
  if (differs(wanted.vendor, own.vendor) || differs(wanted.product_code, own.product_code)) {
    return extended::product_mismatch;
  }
  if (differs(wanted.device_type, own.device_type)) {
    return extended::device_type_mismatch;
  }
  const bool minor_differs = wanted.compatible ? wanted.minor_revision > own.minor_revision
                                               : differs(wanted.minor_revision, own.minor_revision);
  const bool is_other =
      wanted.major_revision != 0 && (wanted.major_revision != own.major_revision || minor_differs);
  return is_other ? extended::revision_mismatch : 0;
}

/// 0 if nothing that every kind of connection needs is wrong.
std::uint16_t general_objection(const cip::ForwardOpen& open, const Device& device) {
  const std::chrono::microseconds shortest(
      device.description().services.shortest_cycle_us.value_or(usual_shortest_cycle_us));
  const std::uint16_t mismatch =
      open.path.key ? key_mismatch(*open.path.key, cip::key_of(device)) : 0;
  const std::array<std::pair<bool, std::uint16_t>, 7> objections{{
      {!ends_here(open.path), reason::no_such_port},
      {mismatch != 0, mismatch},
      {open.is_null(), reason::null_not_supported},
      {open.transport_class != 3 && (open.transport_class != 1 || !open.cyclic),
       reason::transport_not_supported},
      {open.output.type != cip::ConnectionType::point_to_point, reason::output_type},
      {open.input.type != cip::ConnectionType::point_to_point &&
           (open.input.type != cip::ConnectionType::multicast || !open.carries_io()),
       reason::input_type},
      {std::min(open.output.interval, open.input.interval) < shortest, extended::rpi_not_supported},
  }};
  for (const auto& [applies, objection] : objections) {
    if (applies) {
      return objection;
    }
  }
  return 0;
}

cip::Status wrong_size(std::uint16_t failure, std::size_t wanted) {
  return {cip::general_status::connection_failure, failure, static_cast<std::uint16_t>(wanted)};
}

std::variant<Purpose, cip::Status> examine_io(const cip::ForwardOpen& open,
                                              const cip::Assemblies& assemblies) {
  const std::optional<std::uint32_t> consumed = open.assembly(Direction::output);
  const bool owns = consumed == assemblies.instance(Direction::output);
  const auto fits = [&](Direction direction, std::size_t overhead) {
    const std::size_t size = open.of(direction).size;
    return size >= overhead && assemblies.can_have(direction, size - overhead);
  };
  if (!owns && consumed != input_only_point && consumed != listen_only_point) {
    return connection_failure(reason::output_assembly);
  }
  if (open.assembly(Direction::input) != assemblies.instance(Direction::input)) {
    return connection_failure(reason::input_assembly);
  }
  if (open.path.configuration_size != 0) {
    return wrong_size(extended::configuration_size, 0);
  }
  if (owns ? !fits(Direction::output, output_overhead) : open.output.size > output_overhead) {
    return wrong_size(
        extended::output_size,
        owns ? output_overhead + assemblies.usual_size(Direction::output) : count_size);
  }
  if (!fits(Direction::input, count_size)) {
    return wrong_size(extended::input_size, count_size + assemblies.usual_size(Direction::input));
  }
  if (owns) {
    return Purpose::exclusive_owner;
  }
  return consumed == input_only_point ? Purpose::input_only : Purpose::listen_only;
}

}  // namespace

std::variant<Purpose, cip::Status> examine(const cip::ForwardOpen& open, const Device& device,
                                           const cip::Assemblies& assemblies) {
  if (const std::uint16_t objection = general_objection(open, device); objection != 0) {
    return connection_failure(objection);
  }
  if (open.path.class_id !=
      (open.carries_io() ? cip::object::assembly : cip::object::message_router)) {
    return connection_failure(reason::invalid_segment);
  }
  return open.carries_io() ? examine_io(open, assemblies) : Purpose::explicit_messages;
}

}  // namespace fieldlens::model::enip
