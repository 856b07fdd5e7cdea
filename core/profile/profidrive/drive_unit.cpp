#include "fieldlens/profile/profidrive/drive_unit.hpp"

#include <utility>

#include "fieldlens/profile/profidrive/words.hpp"

namespace fieldlens::profidrive {
namespace {

std::optional<ProfileClaim> profile_of_mode(std::uint64_t mode) {
  if (mode != speed_control && mode != positioning) {
    return std::nullopt;
  }
  return ProfileClaim{.id = mode == positioning ? "profidrive-positioning" : "profidrive"};
}

}  // namespace

void DriveUnit::pkw(Reader& in, Direction direction, const Scene& scene) {
  const Pkw words = read_pkw(in, direction);
  if (!in.ok()) {
    return;
  }
  std::optional<Access> ended =
      direction == Direction::output ? pkw_.order(words, scene.at) : pkw_.answer(words, scene.at);
  if (ended) {
    report(std::move(*ended), scene);
  }
}

void DriveUnit::request(Reader& in, const Scene& scene) {
  ParameterRequest request = read_request(in);
  if (in.ok()) {
    report(base_mode(scene).request(std::move(request), scene.at), scene);
  }
}

void DriveUnit::response(Reader& in, const Scene& scene) {
  const ParameterResponse response = read_response(in);
  if (in.ok()) {
    report(base_mode(scene).response(response, scene.at), scene);
  }
}

void DriveUnit::fail(const Code& reason, const Scene& scene) {
  report(base_mode(scene).fail(reason, scene.at), scene);
}

void DriveUnit::close(const Scene& scene) {
  if (std::optional<Access> ended = pkw_.close()) {
    report(std::move(*ended), scene);
  }
  for (BaseModeChannel& channel : base_mode_) {
    report(channel.close(), scene);
  }
}

News DriveUnit::take_news() {
  return std::exchange(news_, {});
}

void DriveUnit::report(Access access, const Scene& scene) {
  if (scene.axis != 0) {
    access.key.container = scene.axis;
  }
  ParameterAccessed event = event_of(access, scene.device, scene.type);
  scene.events.on(event);

  const std::optional<std::uint64_t> value = access.settled_value();
  if (!value) {
    return;
  }
  if (pzd_names_.learn(access)) {
    news_.pzd_renamed = true;
  }
  const std::optional<ParameterDefinition> definition = scene.type.parameter(access.key);
  if (definition && !definition->setting.empty()) {
    constexpr std::size_t most_settings = 256;
    if (news_.settings.size() < most_settings) {
      news_.settings.push_back({access.key, std::move(event)});
    }
  } else if (access.key.index == pnu::operating_mode) {
    news_.profile = profile_of_mode(*value);
  }
}

void DriveUnit::report(Accesses accesses, const Scene& scene) {
  for (Access& access : accesses) {
    report(std::move(access), scene);
  }
}

}  // namespace fieldlens::profidrive
