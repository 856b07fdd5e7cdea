#include "fieldlens/model/bus/cip/object_server.hpp"

#include <algorithm>
#include <set>

namespace fieldlens::model::cip {
namespace {

/// No connection carries more.
constexpr std::size_t longest_reply = 4000;

Failure failure_for(Refusal refusal) {
  switch (refusal) {
    case Refusal::no_such_parameter:
    case Refusal::no_such_element:
      return Failure::no_such_object;
    case Refusal::read_only:
      return Failure::not_settable;
    case Refusal::write_only:
      return Failure::not_gettable;
    case Refusal::not_while_running:
    case Refusal::not_in_this_link_state:
      return Failure::device_state_conflict;
    default:
      return Failure::invalid_value;
  }
}

bool has_parameters_as_attributes(const catalog::AddressingRule& rule) {
  return rule.kind == catalog::AddressingRule::Kind::class_attribute;
}

}  // namespace

ElectronicKey key_of(const Device& device) {
  const Identity& identity = device.identity();
  return {.vendor = static_cast<std::uint16_t>(identity.vendor_id.value_or(0)),
          .device_type = static_cast<std::uint16_t>(device.description().device_type.value_or(0)),
          .product_code = static_cast<std::uint16_t>(identity.product_id.value_or(0)),
          .major_revision = static_cast<std::uint8_t>(identity.revision.value_or(1)),
          .minor_revision = 1};
}

std::uint32_t serial_number_of(const Device& device) {
  return device.setup().serial_number;
}

ObjectServer::ObjectServer(Device& device, NetworkObjects& network)
    : device_(device),
      network_(network),
      assemblies_(device),
      outputs_(assemblies_.usual_size(Direction::output)) {
  device_.set_link(LinkState::configuring);
}

Reply ObjectServer::serve(const Request& request) {
  if (!request.path.class_id || !request.path.instance || !request.path.symbol.empty()) {
    return refusal(Failure::path_segment);
  }
  if (request.is(object::message_router, service::multiple_service_packet)) {
    return serve_several(request);
  }
  return request.service == service::get_attribute_list ? serve_list(request)
                                                        : serve_object(request);
}

Reply ObjectServer::serve_object(const Request& request) {
  const std::span<const std::uint16_t> of_network = network_.classes();
  if (std::find(of_network.begin(), of_network.end(), request.path.class_id) != of_network.end()) {
    return network_.serve(request);
  }
  if (request.path.class_id == object::identity) {
    return serve_identity(request);
  }
  if (request.path.class_id == object::assembly) {
    return serve_assembly(request);
  }
  if (request.path.class_id != object::message_router) {
    return serve_parameter(request);
  }
  const std::vector<std::uint16_t> all = classes();
  Writer list;
  list.le16(all.size());
  for (const std::uint16_t class_id : all) {
    list.le16(class_id);
  }
  return serve_single_instance(request, 1, {{1, list.take()}});
}

Reply ObjectServer::serve_several(const Request& request) {
  const std::size_t count = request.embedded.size();
  Status status;
  Writer offsets;
  Writer replies;
  offsets.le16(count);
  for (const Request& one : request.embedded) {
    const Reply reply = serve(one);
    status.general =
        reply.status.failed() ? general_status::embedded_service_error : status.general;
    offsets.le16(2 + 2 * count + replies.size());
    if (replies.bytes(reply_bytes(one.service, reply)).size() > longest_reply) {
      return refusal(Failure::reply_too_large);
    }
  }
  return {status, offsets.bytes(replies.view()).take()};
}

Reply ObjectServer::serve_list(const Request& request) {
  Reader in(request.data);
  const std::size_t count = in.le16();
  if (const std::optional<Reply> refused = refuse_size(request.data, 2 + 2 * count)) {
    return *refused;
  }
  Request single{service::get_attribute_single, request.path};
  Status status;
  Writer out;
  out.le16(count);
  while (!in.empty()) {
    const std::uint16_t attribute = in.le16();
    single.path.attribute = attribute;
    const Reply reply = serve_object(single);
    status.general = reply.status.failed() ? general_status::attribute_list_error : status.general;
    if (out.le16(attribute).le16(reply.status.general).bytes(reply.data).size() > longest_reply) {
      return refusal(Failure::reply_too_large);
    }
  }
  return {status, out.take()};
}

Attributes ObjectServer::identity() const {
  /// By `Ownership`: the bit "owned", and the extended device status.
  constexpr std::array<std::uint16_t, 4> statuses{0x0030, 0x0071, 0x0061, 0x0020};
  constexpr std::size_t longest_name = 32;
  constexpr std::uint8_t operational = 3;
  const ElectronicKey key = key_of(device_);
  return {{1, word_of(key.vendor)},
          {2, word_of(key.device_type)},
          {3, word_of(key.product_code)},
          {4, {key.major_revision, key.minor_revision}},
          {5, word_of(statuses[static_cast<std::size_t>(ownership_)])},
          {6, double_word_of(serial_number_of(device_))},
          {7, short_string(device_.identity().name.value_or("").substr(0, longest_name))},
          {8, byte_of(operational)}};
}

Reply ObjectServer::serve_identity(const Request& request) {
  constexpr std::uint8_t reset = 0x05;
  if (request.service != reset || request.path.instance != 1U) {
    return serve_single_instance(request, 1, identity());
  }
  // Only type 0, which is like cycling the power.
  if (!request.data.empty() && request.data != Bytes{0}) {
    return refusal(request.data.size() > 1 ? Failure::too_much_data : Failure::invalid_parameter);
  }
  is_reset_ = true;
  return {};
}

Reply ObjectServer::serve_assembly(const Request& request) {
  constexpr std::uint32_t data = 3;
  constexpr std::uint32_t size = 4;
  if (request.path.instance == 0U) {
    return serve_attributes(request, {{1, word_of(2)}});
  }
  if (request.path.instance == assemblies_.instance(Direction::input)) {
    const Bytes inputs = produce(assemblies_.usual_size(Direction::input));
    return serve_attributes(request, {{data, inputs}, {size, word_of(inputs.size())}});
  }
  if (request.path.instance != assemblies_.instance(Direction::output)) {
    return refusal(Failure::no_such_object);
  }
  if (request.service != service::set_attribute_single || request.path.attribute != data) {
    return serve_attributes(request, {{data, outputs_}, {size, word_of(outputs_.size())}});
  }
  if (is_owned()) {
    return refusal(Failure::object_state_conflict);
  }
  if (!assemblies_.can_have(Direction::output, request.data.size())) {
    return refusal(request.data.size() < outputs_.size() ? Failure::not_enough_data
                                                         : Failure::too_much_data);
  }
  consume(request.data);
  return {};
}

Reply ObjectServer::serve_parameter(const Request& request) {
  const ParameterKey key{ParameterKey::Space::attribute, request.path.instance.value_or(0),
                         request.path.attribute.value_or(0), request.path.class_id.value_or(0)};
  const bool sets = request.service == service::set_attribute_single;
  const std::variant<Value, Refusal> present = device_.read(key);
  const Refusal* unread = std::get_if<Refusal>(&present);
  const bool is_absent = unread != nullptr && *unread == Refusal::no_such_parameter;
  const Failure absence = is_absent ? why_absent(key) : Failure{};
  if (!sets && request.service != service::get_attribute_single) {
    return refusal(absence == Failure::destination_unknown ? absence
                                                           : Failure::service_not_supported);
  }
  if (unread != nullptr && !(sets && *unread == Refusal::write_only)) {
    return refusal(is_absent ? absence : failure_for(*unread));
  }
  const Value value = unread != nullptr ? Value{.bits = 16} : std::get<Value>(present);
  return sets ? write_parameter(key, value, request.data) : Reply{{}, value_bytes(value)};
}

Reply ObjectServer::write_parameter(const ParameterKey& key, const Value& present, ByteView data) {
  const bool is_text = present.bits == 0;
  if (data.empty() || (is_text ? data.size() != 1U + data[0] : data.size() > 8)) {
    return refusal(data.size() <= 8 ? Failure::not_enough_data : Failure::too_much_data);
  }
  const auto bits = static_cast<std::uint32_t>(8 * data.size());
  const std::optional<Refusal> refused =
      device_.write(key, is_text ? Value{.text = std::string(as_text(data.subspan(1)))}
                                 : Value{load(data, ByteOrder::little), bits, present.type});
  assemblies_.forget_layouts();
  if (refused == Refusal::wrong_size) {
    return refusal(bits < present.bits ? Failure::not_enough_data : Failure::too_much_data);
  }
  return refused ? refusal(failure_for(*refused)) : Reply{};
}

/// Whether it is the class, the instance or the attribute that the device lacks.
Failure ObjectServer::why_absent(const ParameterKey& key) const {
  const std::vector<std::uint16_t> all = classes();
  if (std::find(all.begin(), all.end(), key.container) == all.end()) {
    return Failure::destination_unknown;
  }
  for (const catalog::AddressingRule& rule : device_.description().addressing) {
    if (rule.cip_class == key.container && rule.cip_attribute == key.subindex) {
      return Failure::no_such_object;
    }
  }
  return Failure::attribute_not_supported;
}

std::vector<std::uint16_t> ObjectServer::classes() const {
  std::set<std::uint32_t> all{object::identity, object::message_router, object::assembly};
  all.insert(network_.classes().begin(), network_.classes().end());
  for (const catalog::AddressingRule& rule : device_.description().addressing) {
    for (std::uint32_t axis = 0; axis < device_.setup().axes; ++axis) {
      all.insert(has_parameters_as_attributes(rule) ? static_cast<std::uint32_t>(rule.base) + axis
                                                    : rule.cip_class);
    }
  }
  for (const catalog::Parameter& parameter : device_.description().parameters) {
    const auto* key = std::get_if<ParameterKey>(&parameter.address);
    if (key != nullptr && key->space == ParameterKey::Space::attribute) {
      all.insert(key->container);
    }
  }
  return {all.upper_bound(0), all.upper_bound(UINT16_MAX)};
}

void ObjectServer::consume(ByteView outputs) {
  outputs_.assign(outputs.begin(), outputs.end());
  device_.take_outputs(assemblies_.layout(Direction::output, outputs.size()), outputs);
}

Bytes ObjectServer::produce(std::size_t size) {
  Bytes inputs(size);
  device_.fill_inputs(assemblies_.layout(Direction::input, size), inputs);
  return inputs;
}

void ObjectServer::set_ownership(Ownership ownership) {
  const Ownership before = std::exchange(ownership_, ownership);
  device_.set_link(ownership == Ownership::run    ? LinkState::operational
                   : ownership == Ownership::idle ? LinkState::inputs_only
                                                  : LinkState::configuring);
  if (ownership == Ownership::timed_out && before != ownership) {
    device_.lose_master();
  }
}

}  // namespace fieldlens::model::cip
