#include "fieldlens/catalog/formats.hpp"

#include <fmt/core.h>

#include "fieldlens/catalog/json/device_file.hpp"
#include "fieldlens/catalog/words.hpp"
#include "fieldlens/wire/text.hpp"

namespace fieldlens::catalog {
namespace {

struct DescriptionFormat {
  std::string_view title;
  bool (*recognises)(ByteView content);
  Result<DescribedDevices> (*read)(std::string_view file_name, ByteView content);
};

constexpr auto description_formats = std::to_array<DescriptionFormat>({
    {"a fieldlens device file (JSON)", is_device_file, read_device_file},
});

}  // namespace

Result<DescribedDevices> read_description(std::string_view file_name, ByteView content) {
  const std::string name = printable(file_name);
  std::vector<std::string_view> titles;
  for (const DescriptionFormat& format : description_formats) {
    if (format.recognises(content)) {
      return format.read(name, content);
    }
    titles.push_back(format.title);
  }
  return Error{fmt::format("{}: this is not {}", name, either_of(titles))};
}

}  // namespace fieldlens::catalog
