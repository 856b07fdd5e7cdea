// The XML device description of POWERLINK (EPSG 311) and CANopen (CiA 311), and the XDC, which is
// one with a node's own values.

#include "fieldlens/description/objects.hpp"
#include "fieldlens/description/readers.hpp"
#include "fieldlens/description/spelling.hpp"

namespace fieldlens::description {
namespace {

class XddReader {
 public:
  XddReader(Element root, bool is_canopen)
      : root_(root),
        is_canopen_(is_canopen),
        objects_(is_canopen ? dictionary::Dialect::canopen : dictionary::Dialect::powerlink,
                 reading_) {}

  Result<DescribedDevices> read(Element list) {
    const Element commissioning = root_.find("deviceCommissioning");
    node_ = number_in(commissioning.attribute("nodeID"));
    node_ = node_ == 0U ? std::nullopt : node_;
    is_configured_ = static_cast<bool>(commissioning);
    for (const Element& parameter : root_.find("parameterList").children("parameter")) {
      parameters_[parameter.attribute("uniqueID")] = parameter;
    }
    for (const Element& object : list.children()) {
      read_object(object);
    }
    const Element identity = root_.find("DeviceIdentity");
    DeviceDescription device{.name = tidy(identity["productName"].text()),
                             .vendor = tidy(identity["vendorName"].text()),
                             .bus = is_canopen_ ? "canopen" : "powerlink"};
    // What the device reports is object 0x1018; the heading is for people.
    objects_.describe(device);
    if (device.vendor_id.value_or(0) == 0 && number_in(identity["vendorID"].text())) {
      device.vendor_id = number_in(identity["vendorID"].text());
    }
    if (device.product_id.value_or(0) == 0 && number_in(identity["productID"].text())) {
      device.product_id = number_in(identity["productID"].text());
    }
    if (node_) {
      match_by_address(device, *node_, std::to_string(*node_));
    } else {
      match_by_ids(device);
    }
    reading_.add(std::move(device));
    return reading_.finish(is_configured_ ? "xdc" : "xdd");
  }

 private:
  void read_object(const Element& object) {
    const std::uint32_t number = number_in(object.attribute("index"), 16).value_or(0);
    if (number < dictionary::object::device_type || number > UINT16_MAX) {
      return;
    }
    const auto index = static_cast<std::uint16_t>(number);
    const std::vector<Element> members = object.children();
    if (members.empty()) {
      objects_.add(entry_in(object, {index, 0}));
    }
    for (const Element& member : members) {
      const std::uint32_t subindex =
          number_in(member.attribute("subIndex"), 16).value_or(UINT32_MAX);
      if (subindex <= UINT8_MAX) {
        objects_.add(entry_in(member, {index, static_cast<std::uint8_t>(subindex)}),
                     object.attribute("name"));
      }
    }
  }

  /// An object has its facts as attributes, or refers to a parameter that has them as elements.
  ObjectEntry entry_in(const Element& object, ObjectAddress address) {
    const auto referred = parameters_.find(object.attribute("uniqueIDRef"));
    const Element parameter = referred != parameters_.end() ? referred->second : Element();
    const auto fact = [&](std::string_view name, const Element& holder) {
      return object.attribute(name).empty() ? holder.attribute("value") : object.attribute(name);
    };
    const std::string_view actual = fact("actualValue", parameter["actualValue"]);
    is_configured_ |= !actual.empty();
    const Element range = parameter["allowedValues"]["range"];
    ObjectEntry entry{
        .address = address,
        .value = {.name = tidy(object.attribute("name"))},
        .access = object.attribute("accessType"),
        .preset = preset_in(
            actual.empty() ? fact("defaultValue", parameter["defaultValue"]) : actual, node_),
        .minimum = real_in(fact("lowLimit", range["minValue"])),
        .maximum = real_in(fact("highLimit", range["maxValue"]))};
    if (parameter && reading_.admit(parameter.children().size() / 16)) {
      add_parameter_facts(parameter, entry);
    }
    set_data_type(entry.value, number_in(object.attribute("dataType"), 16).value_or(0));
    return entry;
  }

  static void add_parameter_facts(const Element& parameter, ObjectEntry& entry) {
    if (entry.access.empty()) {
      entry.access = parameter.attribute("access").empty() ? "read" : parameter.attribute("access");
    }
    for (const Element& child : parameter.children()) {
      set_data_type(entry.value, child.name());
    }
    const Element unit = parameter["unit"];
    entry.value.quantity.unit = tidy(unit["label"].text());
    entry.value.quantity.scale = real_in(unit.attribute("multiplier")).value_or(1);
    for (const Element& allowed : parameter["allowedValues"].children("value")) {
      const std::optional<std::uint64_t> raw = integer_in(allowed.attribute("value"));
      if (raw && allowed["label"]) {
        entry.meanings[*raw] = tidy(allowed["label"].text());
      }
    }
  }

  Element root_;
  bool is_canopen_;
  Reading reading_;
  Objects objects_;
  std::map<std::string_view, Element> parameters_;
  std::optional<std::uint32_t> node_;
  bool is_configured_ = false;
};

}  // namespace

Result<DescribedDevices> read_xdd(Element root) {
  if (const Element list = root.find("CANopenObjectList")) {
    return XddReader(root, true).read(list);
  }
  if (const Element list = root.find("ObjectList")) {
    return XddReader(root, false).read(list);
  }
  return Error{"this ISO 15745 profile has no list of objects or of device access points"};
}

}  // namespace fieldlens::description
