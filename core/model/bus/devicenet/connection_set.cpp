#include "fieldlens/model/bus/devicenet/connection_set.hpp"

namespace fieldlens::model::devicenet {
namespace {

using cip::Failure;

// The DeviceNet object's additional error codes.
constexpr std::uint16_t other_master = 1;
constexpr std::uint16_t invalid_choice = 2;
constexpr std::uint16_t not_for_this_port = 3;

constexpr std::uint8_t offered = choice::explicit_messages | choice::poll;
constexpr std::chrono::milliseconds usual_explicit_rate{2500};
constexpr Duration first_poll_timeout = std::chrono::seconds(10);

BodyFormat format_for(const Device& device) {
  const std::vector<catalog::AddressingRule>& rules = device.description().addressing;
  const bool has_wide_class = std::any_of(
      rules.begin(), rules.end(), [](const auto& rule) { return rule.cip_class > UINT8_MAX; });
  return has_wide_class ? BodyFormat::bits_16_16 : BodyFormat::bits_8_16;
}

/// None if the slave has the connections that a choice names.
std::optional<cip::Reply> refuse_choice(std::uint8_t connections) {
  if (connections == 0) {
    return cip::refusal(Failure::invalid_value, invalid_choice);
  }
  if ((connections & ~offered) != 0) {
    return cip::refusal(Failure::resource_unavailable, invalid_choice);
  }
  return std::nullopt;
}

}  // namespace

ConnectionSet::ConnectionSet(Device& device, MacId mac)
    : device_(device), mac_(mac), format_(format_for(device)), objects_(device, *this) {
  outputs_.expect_size(size_of(Direction::output));
}

void ConnectionSet::reserve_for(MacId master) {
  master_ = master;
  explicit_ = {State::established};
}

Duration ConnectionSet::advance_to(Duration now) {
  now_ = now;
  if (now >= poll_.deadline) {
    device_.advance_to(poll_.deadline);
    time_out_poll();
  }
  if (now >= explicit_.deadline) {
    if (explicit_.action == TimeoutAction::deferred_delete && poll_.state == State::established) {
      feed(explicit_);
    } else {
      explicit_ = {};
    }
  }
  // With no connection established, the set is free for any master.
  if (explicit_.state != State::established && poll_.state != State::established) {
    poll_ = {};
  }
  device_.advance_to(now);
  device_.take_notices();
  return std::min(poll_.deadline, explicit_.deadline);
}

void ConnectionSet::time_out_poll() {
  objects_.set_ownership(cip::Ownership::timed_out);
  poll_.deadline = never;
  if (poll_.action == TimeoutAction::auto_delete) {
    poll_ = {};
  } else if (poll_.action == TimeoutAction::time_out) {
    poll_.state = State::timed_out;
  }
}

void ConnectionSet::feed(Connection& fed, Duration least) const {
  const Duration timeout = connection::intervals_to_timeout * fed.packet_rate;
  fed.deadline = timeout > Duration::zero() ? now_ + std::max(timeout, least) : never;
}

bool ConnectionSet::hears_request_from(MacId master) {
  if (explicit_.state != State::established || master != master_) {
    return false;
  }
  feed(explicit_);
  return true;
}

Bytes ConnectionSet::answer(ByteView body, bool is_unconnected) {
  Reader in(body);
  const std::uint8_t code = read_service(in).code;
  const cip::Request request =
      read_request(in, code, is_unconnected ? BodyFormat::bits_8_8 : format_);
  if (is_unconnected && !request.is(cip::object::devicenet, cip::service::allocate) &&
      !request.is(cip::object::devicenet, cip::service::release)) {
    return response_body(code, cip::refusal(Failure::resource_unavailable, not_for_this_port));
  }
  return response_body(code,
                       in.ok() ? objects_.serve(request) : cip::refusal(Failure::not_enough_data));
}

std::optional<Bytes> ConnectionSet::answer_poll(ByteView frame) {
  Reader in(frame);
  const std::optional<ByteView> data =
      poll_.state == State::established ? outputs_.read(in) : std::nullopt;
  if (!data || (!data->empty() && data->size() != size_of(Direction::output))) {
    return std::nullopt;
  }
  feed(poll_);
  objects_.set_ownership(data->empty() ? cip::Ownership::idle : cip::Ownership::run);
  if (!data->empty()) {
    objects_.consume(*data);
  }
  return objects_.produce(size_of(Direction::input));
}

bool ConnectionSet::obey_reset() {
  if (!objects_.take_reset()) {
    return false;
  }
  explicit_ = {};
  poll_ = {};
  device_.power_up(now_);
  objects_.set_ownership(cip::Ownership::none);
  return true;
}

std::span<const std::uint16_t> ConnectionSet::classes() const {
  static constexpr std::array own{cip::object::devicenet, cip::object::connection};
  return own;
}

cip::Reply ConnectionSet::serve(const cip::Request& request) {
  constexpr std::uint8_t at_500_kbit = 2;
  constexpr std::uint8_t no_master = 0xFF;
  if (request.path.class_id == cip::object::connection) {
    return serve_connection(request);
  }
  if (request.path.instance == 1U && request.service == cip::service::allocate) {
    return allocate(request.data);
  }
  if (request.path.instance == 1U && request.service == cip::service::release) {
    return release(request.data);
  }
  return cip::serve_single_instance(request, 2,
                                    {{1, cip::byte_of(mac_)},
                                     {2, cip::byte_of(at_500_kbit)},
                                     {5, {allocation(), allocation() != 0 ? master_ : no_master}}});
}

cip::Reply ConnectionSet::allocate(ByteView data) {
  if (const std::optional<cip::Reply> refused = cip::refuse_size(data, 2)) {
    return *refused;
  }
  const std::uint8_t wanted = data[0];
  if (data[1] >= mac_id_count) {
    return cip::refusal(Failure::invalid_parameter);
  }
  if (allocation() != 0 && data[1] != master_) {
    return cip::refusal(Failure::object_state_conflict, other_master);
  }
  if (const std::optional<cip::Reply> refused = refuse_choice(wanted)) {
    return *refused;
  }
  if (((wanted | allocation()) & choice::explicit_messages) == 0) {
    return cip::refusal(Failure::invalid_value, invalid_choice);
  }
  if ((wanted & allocation()) != 0) {
    return cip::refusal(Failure::already_in_state, invalid_choice);
  }
  master_ = data[1];
  if ((wanted & choice::explicit_messages) != 0) {
    explicit_ = {State::established, TimeoutAction::auto_delete, usual_explicit_rate};
    feed(explicit_);
  }
  if ((wanted & choice::poll) != 0) {
    poll_ = {State::configuring};
  }
  return {{}, cip::byte_of(static_cast<std::uint8_t>(format_))};
}

cip::Reply ConnectionSet::release(ByteView data) {
  if (const std::optional<cip::Reply> refused = cip::refuse_size(data, 1)) {
    return *refused;
  }
  if (const std::optional<cip::Reply> refused = refuse_choice(data[0])) {
    return *refused;
  }
  if ((data[0] & allocation()) == 0) {
    return cip::refusal(Failure::already_in_state, invalid_choice);
  }
  if ((data[0] & choice::explicit_messages) != 0) {
    explicit_ = {};
  }
  if ((data[0] & choice::poll) != 0) {
    poll_ = {};
    objects_.set_ownership(cip::Ownership::none);
  }
  return {};
}

cip::Reply ConnectionSet::serve_connection(const cip::Request& request) {
  constexpr std::uint8_t reset = 0x05;
  if (request.path.instance == 0U) {
    return cip::serve_attributes(request, {{1, cip::word_of(1)}});
  }
  Connection& asked = request.path.instance == connection::poll_instance ? poll_ : explicit_;
  if (request.path.instance > connection::poll_instance || asked.state == State::absent) {
    return cip::refusal(Failure::no_such_object);
  }
  if (request.service == reset) {
    if (asked.state == State::configuring) {
      return cip::refusal(Failure::object_state_conflict);
    }
    asked.state = State::established;
    feed(asked);
    return {};
  }
  const bool sets = request.service == cip::service::set_attribute_single;
  if (sets && request.path.attribute == connection::packet_rate) {
    return set_packet_rate(asked, request.data);
  }
  if (sets && request.path.attribute == connection::timeout_action) {
    return set_timeout_action(asked, request.data);
  }
  return cip::serve_attributes(request, attributes_of(asked));
}

/// This is what starts an I/O connection.
cip::Reply ConnectionSet::set_packet_rate(Connection& changed, ByteView data) {
  if (const std::optional<cip::Reply> refused = cip::refuse_size(data, 2)) {
    return *refused;
  }
  if (changed.state == State::timed_out) {
    return cip::refusal(Failure::object_state_conflict);
  }
  const bool starts = std::exchange(changed.state, State::established) == State::configuring;
  changed.packet_rate = std::chrono::milliseconds(Reader(data).le16());
  feed(changed, starts ? first_poll_timeout : Duration{});
  if (starts) {
    objects_.set_ownership(cip::Ownership::idle);
  }
  return {{}, {data.begin(), data.end()}};
}

cip::Reply ConnectionSet::set_timeout_action(Connection& changed, ByteView data) const {
  if (const std::optional<cip::Reply> refused = cip::refuse_size(data, 1)) {
    return *refused;
  }
  const TimeoutAction action{data[0]};
  const bool suits = &changed == &poll_ ? action <= TimeoutAction::auto_reset
                                        : action == TimeoutAction::auto_delete ||
                                              action == TimeoutAction::deferred_delete;
  if (!suits) {
    return cip::refusal(Failure::invalid_value);
  }
  changed.action = action;
  return {};
}

cip::Attributes ConnectionSet::attributes_of(const Connection& shown) const {
  constexpr std::uint32_t assembly_data = 3;
  const bool is_poll = &shown == &poll_;
  const auto path = [&](Direction direction) {
    const std::uint32_t instance = objects_.assemblies().instance(direction);
    return is_poll ? cip::path_bytes({cip::object::assembly, instance, assembly_data}) : Bytes();
  };
  const auto size = [&](Direction direction) {
    return cip::word_of(is_poll ? size_of(direction) : ExplicitEnd::longest_message);
  };
  return {{1, cip::byte_of(static_cast<std::uint8_t>(shown.state))},
          {2, cip::byte_of(is_poll ? 1 : 0)},
          {3, cip::byte_of(is_poll ? 0x82 : 0x83)},  // A server of transport class 2 or 3.
          {4, cip::word_of(is_poll ? group_1_id(message_id::poll_response, mac_)
                                   : group_2_id(message_id::response, mac_))},
          {5, cip::word_of(group_2_id(is_poll ? message_id::poll : message_id::request, mac_))},
          {6, cip::byte_of(is_poll ? 0x01 : 0x21)},  // The groups it produces and consumes in.
          {connection::produced_size, size(Direction::input)},
          {connection::consumed_size, size(Direction::output)},
          {connection::packet_rate,
           cip::word_of(static_cast<std::uint64_t>(shown.packet_rate.count()))},
          {connection::timeout_action, cip::byte_of(static_cast<std::uint8_t>(shown.action))},
          {13, cip::word_of(path(Direction::input).size())},
          {14, path(Direction::input)},
          {15, cip::word_of(path(Direction::output).size())},
          {16, path(Direction::output)}};
}

std::uint8_t ConnectionSet::allocation() const {
  return static_cast<std::uint8_t>(
      (explicit_.state != State::absent ? choice::explicit_messages : 0) |
      (poll_.state != State::absent ? choice::poll : 0));
}

std::size_t ConnectionSet::size_of(Direction direction) const {
  return objects_.assemblies().usual_size(direction);
}

}  // namespace fieldlens::model::devicenet
