#pragma once

#include <map>

#include "fieldlens/bus/dictionary/mapping.hpp"
#include "fieldlens/description/reading.hpp"

namespace fieldlens::description {

using dictionary::ObjectAddress;

/// One value of an object dictionary, as a file gives it.
struct ObjectEntry {
  ObjectAddress address;
  /// Its `name` is the entry's own, without that of its record or array.
  catalog::Value value;
  /// "ro", "rww", "const".
  std::string_view access;
  /// Raw. A negative number is in two's complement.
  std::optional<std::uint64_t> preset;
  std::optional<double> minimum;
  std::optional<double> maximum;
  std::map<std::uint64_t, std::string> meanings;
};

/// Sets the type from its index in CiA 301's dictionary.
void set_data_type(catalog::Value& value, std::uint32_t index);
/// Sets the type from its name in IEC 61131 or ETG.1020: "UDINT", "BIT3", "STRING(8)".
bool set_data_type(catalog::Value& value, std::string_view name);

/// A value of EDS or XDD, which may be a sum with "$NODEID".
std::optional<std::uint64_t> preset_in(std::string_view text, std::optional<std::uint32_t> node);

/// Turns the objects of a CANopen, EtherCAT or POWERLINK device into its description.
class Objects {
 public:
  Objects(dictionary::Dialect dialect, Reading& reading) : dialect_(dialect), reading_(&reading) {}

  /// `parent` is the name of the record or array. A later entry replaces an earlier one.
  void add(ObjectEntry entry, std::string_view parent = {});
  bool has(ObjectAddress address) const { return parameters_.contains(address); }
  std::optional<std::uint64_t> preset(ObjectAddress address) const;
  /// Sets the presets of an array's elements, and their count.
  void preset_array(std::uint16_t index, const std::vector<std::uint32_t>& elements);

  void set_profile(std::uint16_t number) { profile_ = number; }
  void name_pdo(std::uint16_t index, std::string name) { pdo_names_[index] = std::move(name); }

  /// Adds the parameters, the PDOs that they map and the profile, and the ids that are missing.
  void describe(DeviceDescription& device);

 private:
  std::optional<std::uint16_t> profile() const;
  dictionary::Mapping mapping(std::uint16_t index) const;
  bool is_own_pdo(std::uint16_t mapping_index) const;
  catalog::Value mapped_value(const dictionary::MappingEntry& entry) const;
  catalog::Telegram telegram(std::uint16_t index, const dictionary::Mapping& entries) const;

  dictionary::Dialect dialect_;
  Reading* reading_;
  std::map<ObjectAddress, catalog::Parameter> parameters_;
  std::map<ObjectAddress, std::uint64_t> presets_;
  std::map<std::uint16_t, std::string> pdo_names_;
  std::optional<std::uint16_t> profile_;
};

}  // namespace fieldlens::description
