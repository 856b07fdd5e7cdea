#include "fieldlens/model/bus/profibus/fail_safe.hpp"

namespace fieldlens::model::profibus {
namespace {

constexpr std::string_view cut_off_name = "Cut-off time";

Signal place_of(const catalog::StartUpParameter& parameter) {
  const catalog::PlacedValue& place = parameter.place;
  return {place.value.quantity, place.bit_offset, place.value.bits, place.order};
}

}  // namespace

std::optional<FailSafe> read_fail_safe(const catalog::DeviceDescription& description,
                                       ByteView user_data) {
  FailSafe settings;
  if (user_data.size() != description.start_up_size) {
    const bool is_too_long =
        description.start_up_size != 0 && user_data.size() > description.start_up_size;
    return is_too_long ? std::nullopt : std::optional(settings);
  }
  for (const catalog::StartUpParameter& parameter : description.start_up) {
    const std::string& name = parameter.place.value.name;
    const std::uint64_t raw = place_of(parameter).raw(user_data).value_or(0);
    if (name == "Fail-safe mode") {
      if (raw > static_cast<std::uint64_t>(FailSafe::Mode::use_values)) {
        return std::nullopt;
      }
      settings.mode = static_cast<FailSafe::Mode>(raw);
    } else if (name == "Control-zero mode") {
      settings.ignores_zeros = raw != 0;
    } else if (name == cut_off_name) {
      settings.cut_off =
          raw != 0 ? std::optional<Duration>(std::chrono::milliseconds(raw)) : std::nullopt;
    } else if (name.starts_with("Fail-safe value")) {
      append(settings.values, place_of(parameter).bytes_in(user_data));
    }
  }
  return settings;
}

Bytes usual_user_data(const catalog::DeviceDescription& description) {
  constexpr std::size_t dpv1_status_size = 3;
  constexpr std::uint8_t dpv1_enable = 0x80;
  constexpr std::uint64_t cut_off_ms = 30;
  Bytes data(std::max(description.start_up_size, dpv1_status_size));
  data.front() = dpv1_enable;
  for (const catalog::StartUpParameter& parameter : description.start_up) {
    if (parameter.place.value.name == cut_off_name) {
      place_of(parameter).put(data, cut_off_ms);
    }
  }
  return data;
}

}  // namespace fieldlens::model::profibus
