#include "fieldlens/session/annotation.hpp"

#include "fieldlens/session/fields.hpp"
#include "fieldlens/session/values.hpp"
#include "fieldlens/wire/text.hpp"

namespace fieldlens::session {
namespace {

FieldNode& add_text(FieldTree& tree, const Field& field, std::string_view text,
                    ByteView from = {}) {
  return tree.add_content(field, as_bytes(text), from);
}

/// Writes a control or status word with its meaning and its named bits.
void write_word(FieldTree& tree, const Subject& subject, Role role, std::uint32_t word,
                ByteView from, FrameNumber frame) {
  constexpr std::size_t word_bits = 16;
  const DriveProfile& profile = *subject.drive->profile;
  const bool is_control = role == Role::control_word;
  const StatePattern* state = is_control ? nullptr : profile.state_of(word);
  const std::string_view meaning = is_control
                                       ? profile.command_of(word).label
                                       : (state != nullptr ? state->label : "no valid state");
  const std::string text = fmt::format("0x{:04X} ({})", word, meaning);
  tree.summarise(fmt::format("{} {}", is_control ? "control" : "status", text));

  const std::size_t node = tree.open(is_control ? field::control_word : field::status_word, from);
  tree.node(node).number = word;
  tree.node(node).width = 2;
  tree.node(node).custom_text = text;
  if (is_control) {
    add_text(tree, field::command, meaning, from);
  } else if (state != nullptr) {
    add_text(tree, field::state, to_string(state->meaning), from).custom_text = meaning;
  }
  const std::optional<std::int64_t> mode = subject.drive->mode_at(frame);
  for (std::size_t bit = 0; bit < word_bits; ++bit) {
    std::string_view name = subject.record->type->bit_name(role, bit);
    name = !name.empty()
               ? name
               : bit_name(is_control ? profile.control_bits : profile.status_bits, bit, mode);
    const std::uint32_t value = (word >> bit) & 1;
    if (!name.empty() || value != 0) {
      tree.add_number(field::bit, value, 0, from).custom_label =
          name.empty() ? fmt::format("Bit {}", bit) : fmt::format("Bit {}, {}", bit, name);
    }
  }
  tree.close(node, from);
}

void write_number(FieldTree& tree, const Signal& signal, std::uint64_t raw, ByteView from) {
  const Quantity& quantity = signal.quantity;
  const std::string number = number_text(quantity.value_of(raw, signal.bit_length));
  const Field& shown_as = quantity.role == Role::speed_reference ? field::speed_reference
                          : quantity.role == Role::speed_actual  ? field::speed_actual
                                                                 : field::signal;
  FieldNode& node = add_text(tree, shown_as, number, from);
  node.custom_label = quantity.name;
  node.custom_text = quantity.unit.empty() ? number : number + " " + quantity.unit;
}

void write_access(FieldTree& tree, const Subject& subject, const ParameterAccessed& access) {
  const std::size_t group = tree.open(field::parameter, {});
  tree.node(group).custom_text = subject.label;
  add_text(tree, field::parameter_operation, to_string(access.operation));
  add_text(tree, field::parameter_address, access.address);
  if (!access.name.empty()) {
    add_text(tree, field::parameter_name, access.name);
  }
  if (const std::string text = value_text(access); !text.empty()) {
    const std::optional<double> number = as_number(access.value);
    add_text(tree, field::parameter_value, number ? number_text(*number) : text).custom_text = text;
  }
  if (const std::optional<Code> error = failure_of(access)) {
    add_text(tree, field::parameter_error, error->described());
  }
  if (access.requested_at) {
    tree.add_number(field::frame_request, access.requested_at->frame, 0, {});
  }
  const auto* raw = std::get_if<std::uint64_t>(&access.value);
  const Role role = access.quantity ? access.quantity->role : Role::none;
  if (raw != nullptr && subject.drive != nullptr && !access.error &&
      (role == Role::control_word || role == Role::status_word)) {
    write_word(tree, subject, role, static_cast<std::uint32_t>(*raw), {}, access.at.frame);
  }
  tree.close(group, {});
}

}  // namespace

void Annotation::add(const Roster::Device& device, const ProcessData& cycle, const Layout& layout) {
  Cycle& added = cycles_.emplace_back(Cycle{&device, cycle.direction, layout.origin, cycle.data});
  for (const Signal& signal : layout.signals) {
    const ByteView from = signal.bytes_in(cycle.data);
    if (!from.empty()) {
      added.values.push_back({&signal, signal.raw(cycle.data), {from.begin(), from.end()}, from});
    }
  }
}

void Annotation::add(const Roster::Device& device, const ParameterAccessed& access) {
  accesses_.emplace_back(&device, access);
}

void Annotation::write_to(FieldTree& tree, FrameNumber frame) const {
  for (const Cycle& cycle : cycles_) {
    write_cycle(tree, cycle, frame);
  }
  for (const auto& [device, access] : accesses_) {
    write_access(tree, *roster_.subject(*device, access.quantity ? access.quantity->axis : 0),
                 access);
  }
}

void Annotation::write_cycle(FieldTree& tree, const Cycle& cycle, FrameNumber frame) const {
  const std::size_t group = tree.open(field::signals, cycle.from);
  tree.node(group).custom_text =
      fmt::format("{}, {}s{}", roster_.subject(*cycle.device)->label, to_string(cycle.direction),
                  cycle.origin == Origin::inferred ? " (layout inferred)" : "");
  for (const Value& value : cycle.values) {
    const Quantity& quantity = value.signal->quantity;
    const Subject& subject = *roster_.subject(*cycle.device, quantity.axis);
    const bool is_word = quantity.role == Role::control_word || quantity.role == Role::status_word;
    if (!value.raw) {
      add_text(tree, field::signal, hex(value.content), value.from).custom_label = quantity.name;
    } else if (is_word && subject.drive != nullptr) {
      write_word(tree, subject, quantity.role, static_cast<std::uint32_t>(*value.raw), value.from,
                 frame);
    } else {
      write_number(tree, *value.signal, *value.raw, value.from);
    }
  }
  tree.close(group, cycle.from);
}

}  // namespace fieldlens::session
