// The electronic data sheet of EtherNet/IP and DeviceNet: parameters, and assemblies made of them.

#include <fmt/core.h>

#include <cmath>

#include "fieldlens/description/cip_entries.hpp"
#include "fieldlens/description/objects.hpp"
#include "fieldlens/description/readers.hpp"
#include "fieldlens/description/spelling.hpp"

namespace fieldlens::description {
namespace {

/// The positions of the fields in a ParamN entry, and the bits of its descriptor.
namespace param {
constexpr std::size_t path = 2;
constexpr std::size_t descriptor = 3;
constexpr std::size_t type = 4;
constexpr std::size_t size = 5;
constexpr std::size_t name = 6;
constexpr std::size_t unit = 7;
constexpr std::size_t minimum = 9;
constexpr std::size_t maximum = 10;
constexpr std::size_t usual = 11;
constexpr std::size_t multiplier = 12;
constexpr std::size_t divisor = 13;
constexpr std::size_t base = 14;
constexpr std::size_t offset = 15;
constexpr std::size_t decimals = 20;

constexpr std::uint32_t scaled = 0x04;
constexpr std::uint32_t scaled_by_others = 0x08;
constexpr std::uint32_t read_only = 0x10;
constexpr std::uint32_t has_decimals = 0x40;
}  // namespace param

constexpr std::uint32_t assembly_class = 0x04;
constexpr std::uint32_t parameter_class = 0x0F;

constexpr auto cip_types = std::to_array<std::pair<std::uint32_t, std::string_view>>({
    {0xC1, "BOOL"},
    {0xC2, "SINT"},
    {0xC3, "INT"},
    {0xC4, "DINT"},
    {0xC5, "LINT"},
    {0xCA, "REAL"},
    {0xCB, "LREAL"},
    {0xD0, "STRING"},
    {0xDA, "STRING"},
    // The numbers that early DeviceNet files use.
    {3, "INT"},
    {4, "BOOL"},
    {5, "SINT"},
    {6, "DINT"},
    {7, "LINT"},
    {11, "REAL"},
    {12, "LREAL"},
    {20, "STRING"},
    {23, "STRING"},
});

/// The logical segments of a path such as "20 04 24 64 30 03".
struct LogicalPath {
  std::uint32_t cip_class = 0;
  /// Instances and connection points, in order.
  std::vector<std::uint32_t> instances;
  std::optional<std::uint32_t> attribute;
};

LogicalPath logical_path_in(std::string_view text) {
  LogicalPath path;
  const Bytes bytes = bytes_in(text);
  for (std::size_t at = 0; at + 1 < bytes.size() && (bytes[at] & 0xE0) == 0x20;) {
    const std::size_t size = std::size_t{1} << (bytes[at] & 3);
    const std::size_t start = at + (size == 1 ? 1 : 2);
    const auto value =
        static_cast<std::uint32_t>(load(slice(bytes, start, size), ByteOrder::little));
    const int kind = bytes[at] & 0x1C;
    if (kind == 0x00) {
      path.cip_class = value;
    } else if (kind == 0x10) {
      path.attribute = value;
    } else {
      path.instances.push_back(value);
    }
    at = start + size;
  }
  return path;
}

/// The value shown is (raw + offset) × multiplier × base ÷ divisor. Where that is more than a
/// factor, the unit is left out: it would not be the raw value's.
void set_cip_scale(const CipEntry& entry, std::uint32_t descriptor, Quantity& quantity) {
  const auto factor = [&](std::size_t position) {
    const double value = real_in(entry[position]).value_or(1);
    return (descriptor & param::scaled) != 0 && value != 0 ? value : 1;
  };
  const bool shifted =
      (descriptor & param::scaled) != 0 && real_in(entry[param::offset]).value_or(0) != 0;
  if (shifted || (descriptor & param::scaled_by_others) != 0) {
    return;
  }
  quantity.unit = tidy(entry[param::unit]);
  quantity.scale = factor(param::multiplier) * factor(param::base) / factor(param::divisor);
  if ((descriptor & param::has_decimals) != 0) {
    quantity.scale /= std::pow(10, number_in(entry[param::decimals]).value_or(0) % 16);
  }
}

class CipEdsReader {
 public:
  explicit CipEdsReader(std::string_view text) : entries_(read_cip_entries(text, reading_)) {}

  Result<DescribedDevices> read() {
    device_ = {.name = tidy(entry("device/prodname")[0]),
               .vendor = tidy(entry("device/vendname")[0]),
               .vendor_id = number_in(entry("device/vendcode")[0]),
               .product_id = number_in(entry("device/prodcode")[0]),
               .device_type = number_in(entry("device/prodtype")[0])};
    if ((!device_.vendor_id || !device_.product_id) && reading_.admit(0)) {
      return Error{"the EDS has no [Device] section with a VendCode and a ProdCode"};
    }
    for (const auto& [number, listed] : numbered("params/param")) {
      read_parameter(number, *listed);
    }
    read_connections();
    for (const auto& [number, listed] : numbered("assembly/assem")) {
      read_assembly(number, *listed);
    }
    read_io_info(Direction::output, "io_info/output", entry("io_info/pollinfo")[2]);
    read_io_info(Direction::input, "io_info/input", entry("io_info/pollinfo")[1]);
    match_by_ids(device_);
    for (const std::string_view bus : buses()) {
      device_.bus = bus;
      reading_.add(device_);
    }
    return reading_.finish("cip-eds");
  }

 private:
  /// How the connections use an assembly.
  struct Use {
    std::optional<std::uint32_t> instance;
    std::array<bool, 2> directions{};
  };

  const CipEntry& entry(std::string_view key) const {
    const auto found = entries_.find(key);
    return found != entries_.end() ? found->second : none_;
  }

  /// The entries such as Param1 and Param2, by their numbers.
  std::map<std::uint32_t, const CipEntry*> numbered(std::string_view stem) const {
    std::map<std::uint32_t, const CipEntry*> found;
    for (auto at = entries_.lower_bound(stem); at != entries_.end() && at->first.starts_with(stem);
         ++at) {
      if (const auto number = number_in(std::string_view(at->first).substr(stem.size()))) {
        found[*number] = &at->second;
      }
    }
    return found;
  }

  std::vector<std::string_view> buses() const {
    bool ethernet = false;
    bool devicenet = !numbered("io_info/input").empty();
    for (const auto& listed : numbered("device classification/class")) {
      ethernet |= mentions((*listed.second)[0], {"ethernetip"});
      devicenet |= mentions((*listed.second)[0], {"devicenet"});
    }
    if (ethernet != devicenet) {
      return {ethernet ? "enip" : "devicenet"};
    }
    return {"enip", "devicenet"};
  }

  void read_parameter(std::uint32_t number, const CipEntry& listed) {
    const std::uint32_t descriptor = number_in(listed[param::descriptor]).value_or(0);
    const std::uint32_t size = number_in(listed[param::size]).value_or(0);
    catalog::Parameter parameter{
        .address = ParameterKey{ParameterKey::Space::attribute, number, 1, parameter_class},
        .value = {.name = tidy(listed[param::name]), .bits = size <= 8 ? 8 * size : 0},
        .access = (descriptor & param::read_only) != 0 ? catalog::Parameter::Access::read_only
                                                       : catalog::Parameter::Access::read_write,
        .minimum = real_in(listed[param::minimum]),
        .maximum = real_in(listed[param::maximum]),
        .default_value = real_in(listed[param::usual])};
    for (const auto& [code, name] : cip_types) {
      if (code == number_in(listed[param::type])) {
        set_data_type(parameter.value, name);
      }
    }
    set_cip_scale(listed, descriptor, parameter.value.quantity);
    const CipEntry& choices = entry(fmt::format("params/enum{}", number));
    for (std::size_t i = 0; i + 1 < choices.fields.size(); i += 2) {
      parameter.meanings[integer_in(choices[i]).value_or(0)] = tidy(choices[i + 1]);
    }
    values_[fmt::format("param{}", number)] = parameter.value;
    device_.parameters.push_back(parameter);
    const LogicalPath path = logical_path_in(listed[param::path]);
    if (path.attribute && path.instances.size() == 1) {
      parameter.address = ParameterKey{ParameterKey::Space::attribute, path.instances[0],
                                       *path.attribute, path.cip_class};
      device_.parameters.push_back(std::move(parameter));
    }
    reading_.admit(2);
  }

  /// A connection names the format of each direction, and ends its path with their instances.
  void read_connections() {
    constexpr std::array<std::size_t, 2> format_fields{4, 7};
    constexpr std::size_t path_field = 14;
    for (const auto& listed : numbered("connection manager/connection")) {
      const CipEntry& connection = *listed.second;
      const std::vector<std::uint32_t> points = logical_path_in(connection[path_field]).instances;
      for (std::size_t side = 0; side < 2; ++side) {
        Use& use = uses_[lowered(connection[format_fields[side]])];
        use.directions[side] = true;
        if (points.size() >= 2) {
          use.instance = points[points.size() - 2 + side];
        }
      }
    }
  }

  /// The bus knows the assemblies of the AC and DC drive profiles, with the roles of their words.
  bool is_standard_drive_assembly(std::uint32_t instance) const {
    const bool is_drive = device_.device_type == 0x02U || device_.device_type == 0x13U;
    return is_drive && ((instance >= 20 && instance <= 25) || (instance >= 70 && instance <= 75));
  }

  catalog::TelegramSide members_of(const CipEntry& assembly) {
    constexpr std::size_t first_member = 6;
    catalog::TelegramSide side;
    std::map<std::string, int> uses;
    std::uint32_t offset = 0;
    for (std::size_t i = first_member; i < assembly.fields.size() && reading_.admit(); i += 2) {
      const auto found = values_.find(lowered(assembly[i + 1]));
      catalog::Value value = found != values_.end() ? found->second : catalog::Value{};
      value.bits = number_in(assembly[i]).value_or(value.bits) & 0xFFFF;
      const std::uint32_t start = std::exchange(offset, offset + value.bits);
      if (const int use = ++uses[value.name]; !value.name.empty()) {
        value.name += use > 1 ? fmt::format(" {}", use) : "";
        side.values.push_back({.value = std::move(value), .bit_offset = start});
      }
    }
    side.size = number_in(assembly[2]).value_or((offset + 7) / 8);
    return side;
  }

  void read_assembly(std::uint32_t number, const CipEntry& assembly) {
    const Use use = uses_[fmt::format("assem{}", number)];
    const LogicalPath path = logical_path_in(assembly[1]);
    const bool has_path = path.cip_class == assembly_class && !path.instances.empty();
    catalog::TelegramSide side = members_of(assembly);
    const std::uint32_t instance = has_path ? path.instances[0] : use.instance.value_or(number);
    side.number = instance;
    if (is_standard_drive_assembly(instance)) {
      side.values.clear();
    }
    catalog::Telegram telegram{.name = tidy(assembly[0])};
    telegram.name = telegram.name.empty() ? fmt::format("Assembly {}", instance) : telegram.name;
    const bool is_used = use.directions[0] || use.directions[1];
    telegram.size_match =
        is_used ? catalog::Telegram::SizeMatch::exact : catalog::Telegram::SizeMatch::never;
    for (std::size_t direction = 0; direction < 2; ++direction) {
      // No channel has instance 0, so the other side fits none.
      telegram.sides[direction] =
          use.directions[direction] || !is_used ? side : catalog::TelegramSide{.number = 0};
    }
    device_.telegrams.push_back(std::move(telegram));
  }

  /// DeviceNet lists the assemblies that a polled connection can carry, and its default.
  void read_io_info(Direction direction, std::string_view stem, std::string_view usual) {
    const auto which = static_cast<std::size_t>(direction);
    for (const auto& listed : numbered(stem)) {
      const CipEntry& io = *listed.second;
      const std::vector<std::uint32_t> instances = logical_path_in(io[5]).instances;
      if (instances.empty() || !reading_.admit(1 + device_.telegrams.size() / 16)) {
        continue;
      }
      auto telegram = std::find_if(device_.telegrams.begin(), device_.telegrams.end(),
                                   [&](const catalog::Telegram& known) {
                                     return known.sides[which].number == instances[0];
                                   });
      if (telegram == device_.telegrams.end()) {
        telegram = device_.telegrams.insert(telegram, {.name = tidy(io[3])});
        telegram->sides[which] = {instances[0], number_in(io[0]).value_or(0)};
      }
      telegram->sides[1 - which] = {.number = 0};
      telegram->size_match = catalog::Telegram::SizeMatch::exact;
      telegram->preferred = number_in(usual) == listed.first;
    }
  }

  Reading reading_;
  CipEntries entries_;
  CipEntry none_;
  DeviceDescription device_;
  /// By the names that entries refer to them with: "param3", "assem100".
  std::map<std::string, catalog::Value> values_;
  std::map<std::string, Use> uses_;
};

}  // namespace

Result<DescribedDevices> read_cip_eds(std::string_view text) {
  return CipEdsReader(text).read();
}

}  // namespace fieldlens::description
