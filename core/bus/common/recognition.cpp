#include "fieldlens/bus/common/recognition.hpp"

#include <utility>

namespace fieldlens {

bool Recognition::learn(DeviceId device, const Identity& learned, const TrackerContext& context,
                        EventSink& events) {
  identity_.update(learned);
  const DeviceType* type = &context.directory->type_of(context.bus, identity_);
  const bool changed = std::exchange(type_, type) != type;
  // The type has weighed the bus's claim of a profile, so its own stands.
  if (changed || learned.profile) {
    Identity typical = type->identity();
    if (identity_.name) {
      typical.name.reset();
    }
    identity_.update(typical);
  }
  events.on(DeviceIdentified{.device = device, .identity = identity_, .type = type_});
  return changed;
}

void Recognition::explain(const ParameterKey& key, ParameterAccessed& access) const {
  if (access.error) {
    access.error = type_->code(CodeTable::parameter_error, access.error->value)
                       .value_or(std::move(*access.error));
  }
  std::optional<ParameterDefinition> definition = type_->parameter(key);
  if (!definition) {
    return;
  }
  if (!definition->address.empty()) {
    access.address = std::move(definition->address);
  }
  if (!definition->name.empty()) {
    access.name = std::move(definition->name);
  }
  const Quantity& quantity = definition->quantity;
  const auto* raw = std::get_if<std::uint64_t>(&access.value);
  if (raw != nullptr) {
    access.meaning = type_->meaning(key, *raw);
  }
  if (raw != nullptr && quantity.type == NumberType::signed_integer && definition->bits > 0 &&
      definition->bits <= 64) {
    access.value = sign_extend(*raw, definition->bits);
  }
  access.scale = quantity.scale;
  access.unit = quantity.unit;
  if (quantity.role != Role::none) {
    access.quantity = quantity;
  }
}

bool Recognition::observe(const ParameterKey& key, const ParameterAccessed& access,
                          const TrackerContext& context, EventSink& events) {
  const auto* raw = std::get_if<std::uint64_t>(&access.value);
  if (raw == nullptr || access.error || access.ending != ParameterAccessed::Ending::answered) {
    return false;
  }
  const std::optional<ParameterDefinition> definition = type_->parameter(key);
  if (!definition || definition->setting.empty()) {
    return false;
  }
  const auto known = identity_.settings.find(definition->setting);
  if (known != identity_.settings.end() && known->second == *raw) {
    return false;
  }
  return learn(access.device, {.settings = {{definition->setting, *raw}}}, context, events);
}

}  // namespace fieldlens
