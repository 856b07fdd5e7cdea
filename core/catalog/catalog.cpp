#include "fieldlens/catalog/catalog.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <deque>
#include <iterator>
#include <set>

#include "fieldlens/catalog/built_in.hpp"
#include "fieldlens/catalog/described_type.hpp"
#include "fieldlens/catalog/formats.hpp"
#include "fieldlens/catalog/profile_choice.hpp"
#include "fieldlens/catalog/words.hpp"
#include "fieldlens/profile/drive_profile.hpp"

namespace fieldlens::catalog {
namespace {

/// A capture can write ever new settings. Past this many types they are no longer followed.
constexpr std::size_t most_types = 4096;

using Descriptions = std::vector<const DeviceDescription*>;
using Names = std::vector<std::string_view>;

bool fits(const IdentityMatch& match, const Identity& identity) {
  const auto same = [](const auto& wanted, const auto& known) {
    return !wanted || wanted == known;
  };
  const auto alike = [](const std::string& pattern, const std::optional<std::string>& known) {
    return pattern.empty() || (known && fits_pattern(*known, pattern));
  };
  if (!match.address.empty()) {
    const auto possible = [&](const auto& wanted, const auto& known) {
      return !known || same(wanted, known);
    };
    return match.address == identity.address && possible(match.vendor_id, identity.vendor_id) &&
           possible(match.product_id, identity.product_id);
  }
  return same(match.vendor_id, identity.vendor_id) && same(match.product_id, identity.product_id) &&
         same(match.revision, identity.revision) && alike(match.name, identity.name) &&
         alike(match.mac_address, identity.mac_address);
}

const IdentityMatch* match_of(const DeviceDescription& description, const Identity& identity) {
  for (const IdentityMatch& match : description.matches) {
    if (fits(match, identity)) {
      return &match;
    }
  }
  return nullptr;
}

/// The descriptions of one device: its model first, then the vendors' files that fit it.
struct Recognised {
  Descriptions descriptions;
  ProfileEvidence evidence;

  void add(const DeviceDescription& description, Origin origin, const std::string& doubt) {
    descriptions.push_back(&description);
    if (evidence.description == nullptr && !description.profiles.empty()) {
      evidence.description = &description;
      evidence.description_origin = origin;
      evidence.doubt = doubt;
    }
  }
};

/// The vendors' files that fit: those written for this very node first, then those for its
/// revision. A file that lists a product in several revisions counts with one of them.
Descriptions fitting_files(const Descriptions& known, std::string_view bus,
                           const Identity& identity) {
  std::array<Descriptions, 3> by_closeness;
  for (const DeviceDescription* description : known) {
    const bool wanted = description->bus == bus && description->model.empty();
    if (const IdentityMatch* match = wanted ? match_of(*description, identity) : nullptr) {
      const bool same_revision = identity.revision && identity.revision == description->revision;
      const std::size_t by_ids = same_revision ? 1 : 2;
      by_closeness[match->address.empty() ? by_ids : 0].push_back(description);
    }
  }
  Descriptions fitting;
  std::set<std::string_view> files;
  for (const Descriptions& equals : by_closeness) {
    std::copy_if(equals.begin(), equals.end(), std::back_inserter(fitting),
                 [&](const DeviceDescription* one) { return files.insert(one->file).second; });
  }
  return fitting;
}

/// The only register map, unless the user has said which devices it is for.
const DeviceDescription* fallback_of(const Descriptions& known, std::string_view bus,
                                     const std::deque<Assignment>& assignments) {
  Descriptions maps;
  std::copy_if(known.begin(), known.end(), std::back_inserter(maps),
               [&](const DeviceDescription* one) { return one->is_fallback && one->bus == bus; });
  const auto assigns_it = [&](const Assignment& assignment) {
    return assignment.described_on(bus) == maps.front();
  };
  return maps.size() == 1 && std::none_of(assignments.begin(), assignments.end(), assigns_it)
             ? maps.front()
             : nullptr;
}

/// A coupler's modules often come in a file of their own.
void add_module_files(const Descriptions& known, Descriptions& recognised) {
  const auto coupler =
      std::find_if(recognised.begin(), recognised.end(),
                   [](const DeviceDescription* one) { return !one->slots.empty(); });
  if (coupler != recognised.end()) {
    const std::optional<std::uint32_t> vendor = (*coupler)->vendor_id;
    std::copy_if(known.begin(), known.end(), std::back_inserter(recognised),
                 [&](const DeviceDescription* one) {
                   return one->slot_modules != nullptr && one->slots.empty() &&
                          one->vendor_id == vendor;
                 });
  }
}

Recognised recognise(const Descriptions& known, std::string_view bus, const Identity& identity,
                     const DeviceDescription* assigned) {
  Recognised recognised;
  if (assigned != nullptr) {
    recognised.add(*assigned, Origin::user, {});
  }
  for (const DeviceDescription* description : known) {
    const bool wanted =
        description->bus == bus && !description->model.empty() && recognised.descriptions.empty();
    if (const IdentityMatch* match = wanted ? match_of(*description, identity) : nullptr) {
      recognised.add(*description, Origin::description, match->assumption);
    }
  }
  for (const DeviceDescription* description : fitting_files(known, bus, identity)) {
    if (assigned == nullptr || assigned->file != description->file) {
      recognised.add(*description, Origin::description, {});
    }
  }
  add_module_files(known, recognised.descriptions);
  return recognised;
}

/// The built-in models that a device may be.
Names built_in_matches(std::string_view bus, const Identity& identity) {
  Names models;
  for (const DeviceDescription& description : built_in_identities()) {
    if (description.bus == bus && match_of(description, identity) != nullptr) {
      models.push_back(description.model);
    }
  }
  return models;
}

Names all_built_in_models() {
  Names models;
  for (const BuiltInFile& file : built_in_files()) {
    if (!file.model().empty()) {
      models.push_back(file.model());
    }
  }
  return models;
}

/// Differs for sources that give different answers.
std::string fingerprint(const DescribedType::Sources& sources, const Assignment* assignment) {
  std::string text = fmt::format("{} {}", sources.bus, static_cast<const void*>(assignment));
  for (const DeviceDescription* description : sources.descriptions) {
    text += fmt::format(" {}", static_cast<const void*>(description));
  }
  if (sources.claim) {
    text += fmt::format(" {} {} {}", sources.setup.profile, to_string(sources.claim->origin),
                        sources.claim->assumption);
  }
  for (const auto& [name, value] : sources.setup.settings) {
    text += fmt::format(" {}={}", name, value);
  }
  return text;
}

void set_claim(DescribedType::Sources& sources, std::optional<ProfileClaim> claim) {
  if (claim) {
    sources.setup.profile = claim->id;
    if (find_profile(claim->id) == nullptr) {
      claim->id.clear();
    }
  }
  sources.claim = std::move(claim);
}

}  // namespace
}  // namespace fieldlens::catalog

namespace fieldlens {

struct Catalog::State {
  /// Both newest first. A deque keeps their addresses.
  std::deque<catalog::DeviceDescription> loaded;
  std::deque<catalog::Assignment> assignments;
  std::set<const catalog::Assignment*> used;
  std::set<std::string_view> used_files;
  std::map<std::string, catalog::DescribedType> types;

  /// Those loaded, then those of some built-in models that they do not replace.
  catalog::Descriptions descriptions(const catalog::Names& built_in_models) const {
    catalog::Descriptions all;
    std::set<std::pair<std::string_view, std::string_view>> seen;
    const auto add = [&](const auto& list) {
      for (const catalog::DeviceDescription& description : list) {
        if (description.model.empty() || seen.emplace(description.model, description.bus).second) {
          all.push_back(&description);
        }
      }
    };
    add(loaded);
    for (const std::string_view model : built_in_models) {
      add(catalog::built_in_model(model));
    }
    return all;
  }
};

Catalog::Catalog() : state_(std::make_unique<State>()) {}
Catalog::Catalog(Catalog&& other) noexcept = default;
Catalog& Catalog::operator=(Catalog&& other) noexcept = default;
Catalog::~Catalog() = default;

Result<> Catalog::load(std::string_view file_name, ByteView content) {
  Result<catalog::DescribedDevices> file = catalog::read_description(file_name, content);
  if (!file) {
    return file.error();
  }
  state_->loaded.insert(state_->loaded.begin(), std::make_move_iterator(file->devices.begin()),
                        std::make_move_iterator(file->devices.end()));
  return {};
}

Result<> Catalog::assign(std::string_view device_flag) {
  const std::string_view model = catalog::model_named_in(device_flag);
  Result<catalog::Assignment> assignment = catalog::parse_assignment(
      device_flag,
      catalog::built_in_model(model).empty() ? descriptions() : state_->descriptions({model}));
  if (!assignment) {
    return assignment.error();
  }
  state_->assignments.push_front(std::move(*assignment));
  return {};
}

const DeviceType& Catalog::type_of(std::string_view bus, const Identity& identity) const {
  const catalog::Assignment* assignment = nullptr;
  const catalog::DeviceDescription* assigned = nullptr;
  for (const catalog::Assignment& candidate : state_->assignments) {
    if (!candidate.names(bus, identity)) {
      continue;
    }
    const catalog::DeviceDescription* model =
        candidate.model.empty() ? candidate.described_on(bus) : find(candidate.model, bus);
    if (model != nullptr || candidate.model == catalog::automatic_model) {
      state_->used.insert(&candidate);
      assigned = assignment == nullptr ? model : assigned;
      assignment = assignment == nullptr ? &candidate : assignment;
    }
  }
  // The built-in files are not even read for a device of which nothing is known to match.
  if (assignment == nullptr && state_->loaded.empty() && !identity.vendor_id &&
      !identity.product_id && !identity.name && !identity.mac_address) {
    return DeviceType::unknown();
  }
  const catalog::Descriptions known = state_->descriptions(
      assigned == nullptr ? catalog::built_in_matches(bus, identity) : catalog::Names());
  catalog::Recognised recognised = catalog::recognise(known, bus, identity, assigned);
  if (const catalog::DeviceDescription* map = catalog::fallback_of(known, bus, state_->assignments);
      map != nullptr && recognised.descriptions.empty()) {
    recognised.add(*map, Origin::description, {});
  }
  if (assignment == nullptr && recognised.descriptions.empty()) {
    return DeviceType::unknown();
  }

  for (const catalog::DeviceDescription* description : recognised.descriptions) {
    state_->used_files.insert(description->file);
  }
  catalog::DescribedType::Sources sources{.descriptions = std::move(recognised.descriptions),
                                          .bus = std::string(bus)};
  if (assignment != nullptr) {
    sources.setup = assignment->setup;
    sources.layouts = assignment->layouts;
    recognised.evidence.user = &assignment->setup;
  }
  recognised.evidence.seen = &identity;
  catalog::set_claim(sources, catalog::choose_profile(recognised.evidence));
  if (state_->types.size() < catalog::most_types) {
    // The user gives the values at the start of the capture; what it shows later is newer.
    for (const auto& [name, value] : identity.settings) {
      sources.setup.settings[name] = value;
    }
  }
  const std::string key = catalog::fingerprint(sources, assignment);
  return state_->types.try_emplace(key, std::move(sources)).first->second;
}

std::vector<PlannedDevice> Catalog::planned(std::string_view bus) const {
  std::vector<PlannedDevice> devices;
  for (const catalog::DeviceDescription& description : state_->loaded) {
    if (description.bus == bus && description.plan) {
      devices.push_back(*description.plan);
    }
  }
  return devices;
}

std::vector<std::string> Catalog::unused_assignments() const {
  std::vector<std::string> unused;
  for (const catalog::Assignment& assignment : state_->assignments) {
    if (!state_->used.contains(&assignment)) {
      unused.insert(unused.begin(), assignment.text);
    }
  }
  return unused;
}

std::vector<std::string> Catalog::unused_files() const {
  std::set<std::string> unused;
  for (const catalog::DeviceDescription& description : state_->loaded) {
    if (!state_->used_files.contains(description.file)) {
      unused.insert(description.file);
    }
  }
  return {unused.begin(), unused.end()};
}

std::vector<const catalog::DeviceDescription*> Catalog::descriptions() const {
  return state_->descriptions(catalog::all_built_in_models());
}

std::vector<const catalog::DeviceDescription*> Catalog::called(std::string_view name) const {
  const Result<catalog::Descriptions> found = catalog::descriptions_called(name, descriptions());
  return found ? *found : catalog::Descriptions{};
}

const catalog::DeviceDescription* Catalog::find(std::string_view model,
                                                std::string_view bus) const {
  for (const catalog::DeviceDescription* description : state_->descriptions({model})) {
    if (!model.empty() && description->model == model && description->bus == bus) {
      return description;
    }
  }
  return nullptr;
}

}  // namespace fieldlens
