#include "fieldlens/model/bus/dictionary/server.hpp"

#include <utility>

#include "fieldlens/wire/writer.hpp"

namespace fieldlens::model::objects {
namespace {

namespace standard = dictionary::object;

constexpr std::uint16_t error_history = 0x1003;
constexpr std::uint8_t history_length = 6;
constexpr std::size_t most_untold_errors = 32;
constexpr std::uint8_t parameter_groups = 4;
/// "save" and "load".
constexpr std::uint32_t store_signature = 0x6576'6173;
constexpr std::uint32_t restore_signature = 0x6461'6F6C;

/// The bit of the error register for the class of a code, beside the generic one.
std::uint8_t register_bits_of(std::uint16_t code) {
  constexpr std::array<std::uint8_t, 16> by_class{0, 0, 0x02, 0x04, 0x08, 0, 0, 0,
                                                  0, 0, 0,    0,    0,    0, 0, 0x80};
  const bool is_communication = code >= 0x8100 && code < 0x8300;
  return 0x01 | (is_communication ? 0x10 : by_class[code >> 12]);
}

}  // namespace

Bytes ErrorReport::emergency() const {
  return Writer().le16(is_gone ? 0 : code).u8(error_register).zeros(5).take();
}

Server::Server(Device& device, Dialect dialect)
    : device_(&device), dialect_(dialect), factory_(device, dialect), parameters_(device) {
  add_identity();
  add_pdos();
  add(error_register, 8, 0);
  // POWERLINK's history holds whole error entries, which a StatusResponse carries.
  if (dialect != Dialect::powerlink) {
    add({error_history, 0}, 8, 0, Rights::read_write);
    for (std::uint8_t entry = 1; entry <= history_length; ++entry) {
      add({error_history, entry}, 32, 0);
    }
  }
  for (const std::uint16_t index : {standard::store_parameters, standard::restore_defaults}) {
    add({index, 0}, 8, parameter_groups);
    for (std::uint8_t group = 1; group <= parameter_groups; ++group) {
      add({index, group}, 32, 1, Rights::read_write);
    }
  }
}

void Server::add_identity() {
  const Identity& identity = device_->identity();
  add({standard::device_type, 0}, 32, device_->description().device_type.value_or(0));
  add_text({standard::device_name, 0}, device_name(*device_));
  add_text({0x1009, 0}, "model");
  add_text({0x100A, 0}, "fieldlens");
  add({standard::identity, 0}, 8, 4);
  add({standard::identity, 1}, 32, identity.vendor_id.value_or(0));
  add({standard::identity, 2}, 32, identity.product_id.value_or(0));
  add({standard::identity, 3}, 32, identity.revision.value_or(0));
  add({standard::identity, 4}, 32, device_->setup().serial_number);
}

void Server::add_pdos() {
  for (const Direction direction : both_directions) {
    for (const auto& [pdo, mapping] : factory_.of(direction)) {
      add_mapping(mapping_index(direction, pdo), mapping);
    }
  }
  for (const auto& [object, signal] : factory_.stand_ins()) {
    add({object.index, 0}, 8, object.subindex);
    add(object, static_cast<std::uint8_t>(signal.bit_length), 0);
  }
}

void Server::add(ObjectAddress object, std::uint8_t bits, std::uint64_t value, Rights rights) {
  entries_[object] = {value, bits, rights};
}

void Server::add_text(ObjectAddress object, std::string text) {
  entries_[object] = {.text = std::move(text)};
}

void Server::add_mapping(std::uint16_t index, const Mapping& mapping) {
  const bool is_powerlink = dialect_ == Dialect::powerlink;
  const std::size_t least_room = is_powerlink ? 48 : 8;
  const std::size_t room =
      std::min<std::size_t>(std::max(mapping.size(), factory_.is_fixed() ? 0 : least_room), 0xFE);
  const Rights rights = factory_.is_fixed() ? Rights::read_only : Rights::read_write;
  add({index, 0}, 8, std::min(mapping.size(), room), rights);
  for (std::size_t place = 0; place < room; ++place) {
    add({index, static_cast<std::uint8_t>(place + 1)}, is_powerlink ? 64 : 32,
        place < mapping.size() ? to_word(mapping[place], dialect_) : 0, rights);
  }
}

void Server::keep_as_defaults() {
  defaults_ = entries_;
  stored_ = entries_;
}

void Server::reset_communication() {
  for (auto& [object, entry] : entries_) {
    if (entry.rights == Rights::read_write && object.index != error_history) {
      entry = stored_.at(object);
    }
  }
  report(0, true);
  untold_errors_.clear();
  ++revision_;
}

Reading Server::read(ObjectAddress object) const {
  const auto found = entries_.find(object);
  if (found == entries_.end()) {
    if (has_index(object.index)) {
      return {.abort_code = aborts::no_such_subindex};
    }
    return object.index < 0x2000 ? Reading{.abort_code = aborts::no_such_object}
                                 : parameters_.read(object);
  }
  if (object.index == error_history && object.subindex > number({error_history, 0})) {
    return {.abort_code = aborts::no_data};
  }
  const Entry& entry = found->second;
  Bytes data = entry.bits > 0 ? little_endian(entry.number, entry.bits / 8U)
                              : Writer().text(entry.text).take();
  if (const auto stand_in = factory_.stand_ins().find(object);
      stand_in != factory_.stand_ins().end()) {
    device_->fill_inputs({.signals = {stand_in->second}}, data);
  }
  return {std::move(data)};
}

AbortCode Server::write(ObjectAddress object, ByteView data, bool size_given) {
  if (const auto facts = size_given ? std::nullopt : describe(object); facts && !facts->is_text) {
    data = slice(data, 0, facts->bits / 8);
  }
  ++revision_;
  const auto found = entries_.find(object);
  if (found == entries_.end()) {
    return has_index(object.index) || object.index < 0x2000 ? read(object).abort_code
                                                            : parameters_.write(object, data);
  }
  Entry& entry = found->second;
  if (entry.rights == Rights::read_only) {
    return aborts::read_only;
  }
  if (8 * data.size() != entry.bits) {
    return 8 * data.size() > entry.bits ? aborts::too_long : aborts::too_short;
  }
  return write_own(object, entry, load(data, ByteOrder::little));
}

AbortCode Server::write_own(ObjectAddress object, Entry& entry, std::uint64_t value) {
  if (object.index == standard::store_parameters || object.index == standard::restore_defaults) {
    return store_or_restore(object, value);
  }
  AbortCode refusal = rule_ ? rule_(object, value) : 0;
  if (object.index == error_history && value != 0) {
    refusal = aborts::out_of_range;
  } else if (dictionary::is_pdo_mapping(object.index) ||
             (dialect_ == Dialect::coe && dictionary::is_pdo_assignment(object.index))) {
    refusal = refusal != 0 ? refusal : check_pdo_object(object, value);
  }
  if (refusal == 0) {
    entry.number = value;
  }
  return refusal;
}

AbortCode Server::store_or_restore(ObjectAddress object, std::uint64_t signature) {
  const bool stores = object.index == standard::store_parameters;
  if (signature != (stores ? store_signature : restore_signature)) {
    return aborts::cannot_store;
  }
  // Group 1 is everything and 2 the communication. The device keeps its own parameters anyway.
  if (object.subindex <= 2) {
    stored_ = stores ? entries_ : defaults_;
  }
  return 0;
}

std::optional<EntryFacts> Server::describe(ObjectAddress object) const {
  const auto found = entries_.find(object);
  if (found == entries_.end()) {
    return has_index(object.index) || object.index < 0x2000 ? std::nullopt
                                                            : parameters_.describe(object);
  }
  const Entry& entry = found->second;
  EntryFacts facts{
      .bits = entry.bits > 0 ? entry.bits : static_cast<std::uint32_t>(8 * entry.text.size()),
      .is_text = entry.bits == 0,
      .is_writable = entry.rights == Rights::read_write};
  if (const auto stand_in = factory_.stand_ins().find(object);
      stand_in != factory_.stand_ins().end()) {
    facts.name = stand_in->second.quantity.name;
    facts.type = stand_in->second.quantity.type;
    facts.is_mappable = true;
  } else if (const auto known = dictionary::standard_object(object, dialect_, 0)) {
    facts.name = known->name;
  }
  return facts;
}

std::map<std::uint16_t, std::uint8_t> Server::indexes() const {
  std::map<std::uint16_t, std::uint8_t> all = parameters_.indexes();
  for (const auto& [object, entry] : entries_) {
    all[object.index] = object.subindex;
  }
  return all;
}

std::uint64_t Server::number(ObjectAddress object) const {
  const auto found = entries_.find(object);
  return found != entries_.end() ? found->second.number : 0;
}

Image Server::image(const Mapping& mapping, Direction direction) const {
  return {factory_.layout(mapping, direction), dictionary::mapped_bytes(mapping)};
}

void Server::set_link(LinkState state) {
  const bool ends = link_ == LinkState::operational && state != link_;
  link_ = state;
  device_->set_link(state);
  for (std::uint8_t axis = 0; ends && axis < device_->setup().axes; ++axis) {
    if (device_->state(axis) == DriveState::operation_enabled) {
      device_->lose_master();
      return;
    }
  }
}

void Server::report(std::uint16_t code, bool is_gone) {
  const auto active = active_errors_.find(0);
  const bool is_active = active != active_errors_.end();
  if (is_gone ? is_active : !is_active || active->second != code) {
    note({is_gone ? active->second : code, is_gone});
  }
}

void Server::note(ErrorReport error) {
  constexpr std::uint16_t generic_error = 0x1000;
  if (error.is_gone) {
    active_errors_.erase(error.axis);
  } else {
    active_errors_[error.axis] = error.code;
  }
  for (const auto& [axis, code] : active_errors_) {
    error.error_register |= register_bits_of(code);
  }
  set(error_register, error.error_register);
  // A device that numbers its faults from 1 tells them in its process data, not by emergency.
  if (error.code < generic_error) {
    return;
  }
  if (!error.is_gone && has_index(error_history)) {
    for (std::uint8_t entry = history_length; entry > 1; --entry) {
      set({error_history, entry}, number({error_history, static_cast<std::uint8_t>(entry - 1)}));
    }
    set({error_history, 1}, error.code);
    set({error_history, 0},
        std::min<std::uint64_t>(number({error_history, 0}) + 1, history_length));
  }
  if (untold_errors_.size() < most_untold_errors) {
    untold_errors_.push_back(error);
  }
}

std::vector<ErrorReport> Server::take_errors() {
  for (const Notice& notice : device_->take_notices()) {
    if (notice.is_fault) {
      note({static_cast<std::uint16_t>(notice.code), notice.is_gone,
            static_cast<std::uint8_t>(notice.axis + 1)});
    }
  }
  return std::exchange(untold_errors_, {});
}

}  // namespace fieldlens::model::objects
