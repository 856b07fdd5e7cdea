#include "fieldlens/filter/field_names.hpp"

#include <array>
#include <numeric>

namespace fieldlens::filter {
namespace {

/// Wireshark's names for "either end", which no frame's tree needs to hold.
struct Alias {
  std::string_view name;
  std::string_view label;
  std::string_view source;
  std::string_view destination;
};

constexpr auto aliases = std::to_array<Alias>({
    {"eth.addr", "Source or destination", "eth.src", "eth.dst"},
    {"ip.addr", "Source or destination", "ip.src", "ip.dst"},
    {"ipv6.addr", "Source or destination", "ipv6.src", "ipv6.dst"},
    {"tcp.port", "Source or destination port", "tcp.srcport", "tcp.dstport"},
    {"udp.port", "Source or destination port", "udp.srcport", "udp.dstport"},
});

std::size_t edit_distance(std::string_view from, std::string_view to) {
  std::vector<std::size_t> row(to.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char character : from) {
    std::size_t diagonal = row[0]++;
    for (std::size_t i = 1; i < row.size(); ++i) {
      const std::size_t replaced = diagonal + (character == to[i - 1] ? 0 : 1);
      diagonal = row[i];
      row[i] = std::min({replaced, row[i] + 1, row[i - 1] + 1});
    }
  }
  return row.back();
}

}  // namespace

std::vector<const Field*> find_fields(std::string_view name, FieldList fields) {
  const auto* alias = std::find_if(aliases.begin(), aliases.end(),
                                   [&](const Alias& known) { return known.name == name; });
  std::vector<const Field*> found;
  for (const Field* field : fields) {
    if (field->name == name || (alias != aliases.end() && (field->name == alias->source ||
                                                           field->name == alias->destination))) {
      found.push_back(field);
    }
  }
  return found;
}

std::vector<FieldCompletion> known_names(FieldList fields) {
  std::vector<FieldCompletion> names;
  for (const Field* field : fields) {
    names.push_back({field->name, field->label});
  }
  for (const Alias& alias : aliases) {
    if (!find_fields(alias.name, fields).empty()) {
      names.push_back({alias.name, alias.label});
    }
  }
  std::stable_sort(names.begin(), names.end(), [](auto& a, auto& b) { return a.name < b.name; });
  names.erase(
      std::unique(names.begin(), names.end(), [](auto& a, auto& b) { return a.name == b.name; }),
      names.end());
  return names;
}

std::vector<std::string_view> near_names(std::string_view word,
                                         const std::vector<std::string_view>& names) {
  constexpr std::size_t longest_word = 80;
  constexpr std::size_t most_suggestions = 3;
  const std::string typed = lower_case(word.substr(0, longest_word));
  const std::size_t tolerance = std::min<std::size_t>(3, (typed.size() + 1) / 3);
  std::vector<std::pair<std::size_t, std::string_view>> near;
  for (const std::string_view name : names) {
    const std::string candidate = lower_case(name);
    const std::size_t distance = edit_distance(typed, candidate);
    if (distance <= tolerance || (typed.size() > 2 && candidate.find(typed) != std::string::npos)) {
      near.emplace_back(distance, name);
    }
  }
  std::stable_sort(near.begin(), near.end(), [](auto& a, auto& b) { return a.first < b.first; });
  std::vector<std::string_view> suggestions;
  for (std::size_t i = 0; i < std::min(near.size(), most_suggestions); ++i) {
    suggestions.push_back(near[i].second);
  }
  return suggestions;
}

std::string lower_case(std::string_view text) {
  std::string lowered(text);
  for (char& character : lowered) {
    if (character >= 'A' && character <= 'Z') {
      character = static_cast<char>(character - 'A' + 'a');
    }
  }
  return lowered;
}

}  // namespace fieldlens::filter
