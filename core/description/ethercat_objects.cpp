#include <fmt/core.h>

#include "fieldlens/description/ethercat.hpp"
#include "fieldlens/description/spelling.hpp"

namespace fieldlens::description {
namespace {

/// ETG.2000 has "DefaultData" for bytes in the order of the wire, and "DefaultValue" for a number.
std::optional<std::uint64_t> stated_value(const Element& info, const std::string& kind) {
  const Bytes data = bytes_in(info[kind + "Data"].text());
  return data.empty() || data.size() > 8 ? integer_in(info[kind + "Value"].text())
                                         : std::optional(load(data, ByteOrder::little));
}

class CoeDictionary {
 public:
  CoeDictionary(const Element& listing, Objects& objects, Reading& reading)
      : objects_(&objects), reading_(&reading) {
    for (const Element& type : listing["DataTypes"].children("DataType")) {
      types_[type["Name"].text()] = {type["BaseType"].text(), type["BitSize"].text(),
                                     type["ArrayInfo"], type.children("SubItem"),
                                     type.children("EnumInfo")};
    }
    reading.admit(types_.size() / 4);
  }

  void read_object(const Element& object) {
    const std::uint32_t index = number_in(object["Index"].text()).value_or(0);
    if (index < dictionary::object::device_type || index > UINT16_MAX) {
      return;
    }
    index_ = static_cast<std::uint16_t>(index);
    name_ = english_text(object, "Name");
    const std::vector<Element>& members = type_named(object["Type"].text()).members;
    if (members.empty()) {
      add(0, name_, object, object["Info"]);
    }
    values_ = object["Info"].children("SubItem");
    position_ = 0;
    for (std::size_t i = 0; i < members.size() && reading_->admit(i % 8 == 0 ? 1 : 0); ++i) {
      read_member(members[i]);
    }
  }

 private:
  struct Type {
    std::string_view base;
    std::string_view bits;
    Element array;
    std::vector<Element> members;
    std::vector<Element> enumeration;
  };

  const Type& type_named(std::string_view name) const {
    const auto found = types_.find(name);
    return found != types_.end() ? found->second : no_type_;
  }

  /// The object lists its values in the order of its type's members, but may leave some out.
  Element next_value(std::string_view name) {
    const bool fits = position_ < values_.size() &&
                      (name.empty() || same_word(values_[position_]["Name"].text(), name) ||
                       values_[position_]["Name"].text().starts_with("SubIndex"));
    return fits ? values_[position_++] : Element();
  }

  void read_member(const Element& member) {
    if (const std::optional<std::uint32_t> subindex = number_in(member["SubIdx"].text())) {
      const Element value = next_value(*subindex == 0 ? "" : member["Name"].text());
      add(*subindex, english_text(member, "Name"), member, value["Info"]);
      return;
    }
    const Element array = type_named(member["Type"].text()).array;
    const std::uint32_t first = number_in(array["LBound"].text()).value_or(1);
    const std::uint32_t count = number_in(array["Elements"].text()).value_or(0);
    for (std::uint32_t i = 0; i < count && i <= UINT8_MAX && reading_->admit(0); ++i) {
      const Element value = next_value({});
      add(first + i, value ? english_text(value, "Name") : fmt::format("SubIndex {:03}", first + i),
          member, value["Info"], true);
    }
  }

  void add(std::uint32_t subindex, std::string name, const Element& declaration,
           const Element& info, bool is_element = false) {
    if (subindex > UINT8_MAX) {
      return;
    }
    ObjectEntry entry{.address = {index_, static_cast<std::uint8_t>(subindex)},
                      .value = {.name = std::move(name)},
                      .access = declaration["Flags"]["Access"].text(),
                      .preset = stated_value(info, "Default"),
                      .minimum = stated_value(info, "Min"),
                      .maximum = stated_value(info, "Max")};
    const std::string_view type_name = declaration["Type"].text();
    set_type(entry, is_element ? type_named(type_name).base : type_name);
    objects_->add(std::move(entry), name_);
  }

  void set_type(ObjectEntry& entry, std::string_view name) const {
    catalog::Value& value = entry.value;
    const Type& type = type_named(name);
    if (type.array) {
      value.form = catalog::Value::Form::bytes;
    } else if (!set_data_type(value, name)) {
      set_data_type(value, type.base);
      const std::uint32_t bits = number_in(type.bits).value_or(0);
      value.bits = bits > 0 && bits <= 64 ? bits : value.bits;
    }
    if (value.quantity.type == NumberType::floating_point) {
      entry.minimum = entry.maximum = std::nullopt;
    }
    for (const Element& choice : type.enumeration) {
      if (const std::optional<std::uint64_t> raw = integer_in(choice["Enum"].text())) {
        entry.meanings[*raw] = english_text(choice, "Text");
      }
    }
  }

  Objects* objects_;
  Reading* reading_;
  std::map<std::string_view, Type> types_;
  Type no_type_;

  // Of the object being read.
  std::uint16_t index_ = 0;
  std::string name_;
  std::vector<Element> values_;
  std::size_t position_ = 0;
};

/// Returns the mapping's words. A simple terminal has no dictionary, so its entries become objects.
std::vector<std::uint32_t> read_pdo_entries(const Element& pdo, Objects& objects) {
  std::vector<std::uint32_t> words;
  const std::string pdo_name = english_text(pdo, "Name");
  for (const Element& entry : pdo.children("Entry")) {
    const ObjectAddress address{
        static_cast<std::uint16_t>(number_in(entry["Index"].text()).value_or(0)),
        static_cast<std::uint8_t>(number_in(entry["SubIndex"].text()).value_or(0))};
    const std::uint32_t bits = std::min(number_in(entry["BitLen"].text()).value_or(0), 0xFFFFU);
    // An entry has eight bits for its length. A longer one goes on in entries of padding.
    const std::uint32_t first_bits = bits > UINT8_MAX ? 240 : bits;
    words.push_back(std::uint32_t{address.index} << 16 | address.subindex << 8 | first_bits);
    for (std::uint32_t left = bits - first_bits; left > 0; left -= words.back()) {
      words.push_back(std::min(left, 240U));
    }
    if (words.size() > UINT8_MAX) {
      return {};
    }
    if (address.index >= dictionary::object::device_type && !objects.has(address)) {
      ObjectEntry object{.address = address, .value = {.name = english_text(entry, "Name")}};
      set_data_type(object.value, entry["DataType"].text());
      object.value.bits = bits <= 64 ? bits : 0;
      objects.add(std::move(object), address.subindex == 0 ? "" : pdo_name);
    }
  }
  return words;
}

}  // namespace

std::string english_text(const Element& parent, std::string_view name) {
  constexpr std::uint32_t english = 1033;
  for (const Element& text : parent.children(name)) {
    if (number_in(text.attribute("LcId")) == english) {
      return tidy(text.text());
    }
  }
  return tidy(parent[name].text());
}

void read_coe_dictionary(const Element& listing, Objects& objects, Reading& reading) {
  CoeDictionary coe(listing, objects, reading);
  for (const Element& object : listing["Objects"].children("Object")) {
    coe.read_object(object);
  }
}

void read_pdos(const Element& parent, Objects& objects) {
  std::map<std::uint32_t, std::vector<std::uint32_t>> assigned;
  for (const Element& pdo : parent.children()) {
    const auto index = static_cast<std::uint16_t>(number_in(pdo["Index"].text()).value_or(0));
    if ((pdo.name() != "RxPdo" && pdo.name() != "TxPdo") || !dictionary::is_pdo_mapping(index)) {
      continue;
    }
    objects.name_pdo(index, english_text(pdo, "Name"));
    objects.preset_array(index, read_pdo_entries(pdo, objects));
    if (const std::optional<std::uint32_t> manager = number_in(pdo.attribute("Sm"))) {
      assigned[*manager].push_back(index);
    }
  }
  for (auto& entry : assigned) {
    // An ENI also lists them under the sync manager, in the order that counts.
    const std::vector<Element> listed = parent[fmt::format("Sm{}", entry.first)].children("Pdo");
    entry.second.resize(listed.empty() ? entry.second.size() : listed.size());
    for (std::size_t i = 0; i < listed.size(); ++i) {
      entry.second[i] = number_in(listed[i].text()).value_or(0);
    }
    if (entry.first < dictionary::object::sync_manager_count) {
      objects.preset_array(
          static_cast<std::uint16_t>(dictionary::object::pdo_assignment + entry.first),
          entry.second);
    }
  }
}

}  // namespace fieldlens::description
