#include "subcommand.hpp"

#include <fmt/core.h>

#include <cstdlib>

#include "fieldlens/wire/text.hpp"

namespace fieldlens {

Result<double> Arguments::number(const std::string& key, double otherwise, double least,
                                 double most) const {
  const std::optional<std::string> text = last(key);
  if (!text) {
    return otherwise;
  }
  char* end = nullptr;
  const double value = std::strtod(text->c_str(), &end);
  if (text->empty() || *end != '\0' || !(value >= least && value <= most)) {
    return Error{fmt::format("{} takes a number from {} to {}, not \"{}\"", key, least, most,
                             printable(*text))};
  }
  return value;
}

std::vector<Option> operator+(std::vector<Option> first, const std::vector<Option>& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

}  // namespace fieldlens
