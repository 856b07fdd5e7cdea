#include "fieldlens/session/parameter_log.hpp"

#include "fieldlens/session/json.hpp"
#include "fieldlens/wire/json_writer.hpp"

namespace fieldlens {
namespace {

constexpr std::size_t most_logged_accesses = 50'000;
constexpr std::size_t most_logged_parameters = 20'000;

bool succeeded(const ParameterAccessed& access) {
  return !access.error && access.ending == ParameterAccessed::Ending::answered;
}

bool same_outcome(const ParameterAccessed& a, const ParameterAccessed& b) {
  return a.value == b.value && a.ending == b.ending && a.error.has_value() == b.error.has_value() &&
         (!a.error || a.error->value == b.error->value);
}

}  // namespace

void ParameterLog::add(std::string_view device, const ParameterAccessed& access) {
  auto known = parameters_.find({std::string(device), access.address});
  if (known == parameters_.end()) {
    if (parameters_.size() == most_logged_parameters) {
      ++left_out_;
      return;
    }
    const Entry first{std::string(device), access, 0};
    known = parameters_.emplace(std::tuple(first.device, access.address), Parameter{first}).first;
  }
  Parameter& parameter = known->second;
  ++parameter.latest.count;
  if (succeeded(access) || !succeeded(parameter.latest.access)) {
    parameter.latest.access = access;
  }

  std::optional<std::size_t>& last =
      parameter.in_history[static_cast<std::size_t>(access.operation)];
  if (last && same_outcome(history_[*last].access, access)) {
    ++history_[*last].count;
  } else if (history_.size() < most_logged_accesses) {
    last = history_.size();
    history_.push_back({std::string(device), access});
  } else {
    last.reset();
    ++left_out_;
  }
}

std::string ParameterLog::json(bool timed) const {
  JsonWriter json;
  const auto write = [&](const Entry& entry) {
    json.key("access").raw(to_json(entry.device, entry.access, timed));
    json.member("count", entry.count);
  };
  json.object([&] {
    json.objects("history", history_, write);
    json.objects("latest", parameters_, [&](const auto& named) { write(named.second.latest); });
    json.member("left_out", left_out_);
  });
  return json.take();
}

}  // namespace fieldlens
