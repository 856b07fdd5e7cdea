// EtherCAT's slave information (ETG.2000): one vendor's devices, each in several revisions.

#include <fmt/core.h>

#include "fieldlens/description/ethercat.hpp"
#include "fieldlens/description/readers.hpp"
#include "fieldlens/description/spelling.hpp"

namespace fieldlens::description {
namespace {

void read_profiles(const Element& listed, Objects& objects, Reading& reading) {
  for (const Element& profile : listed.children("Profile")) {
    read_coe_dictionary(profile["Dictionary"], objects, reading);
    const Element holder = profile["ChannelInfo"] ? profile["ChannelInfo"] : profile;
    if (const std::optional<std::uint32_t> number = number_in(holder["ProfileNo"].text())) {
      objects.set_profile(static_cast<std::uint16_t>(*number));
    }
    if (const Element other = profile["DictionaryFile"]) {
      reading.note(fmt::format("the objects in {} are not read", tidy(other.text())));
    }
  }
}

/// Servo drives often offer their modes as modules, with one of them as the slot's default.
/// Modules whose indexes move with their slot are left to what the master writes at start-up.
void read_modules(const Element& listed, const std::map<std::uint32_t, Element>& modules,
                  Objects& objects, Reading& reading) {
  const Element slot = listed["Slots"]["Slot"];
  std::vector<Element> offered = slot.children("ModuleIdent");
  // The default comes last, so that its assignment stands.
  std::stable_partition(offered.begin(), offered.end(), [](const Element& ident) {
    return ident.attribute("Default") != "1" && ident.attribute("Default") != "true";
  });
  for (const Element& ident : offered) {
    const auto module = modules.find(number_in(ident.text()).value_or(0));
    if (module != modules.end() && reading.admit(8)) {
      read_coe_dictionary(module->second["Profile"]["Dictionary"], objects, reading);
      read_pdos(module->second, objects);
    }
  }
}

}  // namespace

Result<DescribedDevices> read_esi(Element root) {
  Reading reading;
  std::map<std::uint32_t, Element> modules;
  for (const Element& module : root["Descriptions"]["Modules"].children("Module")) {
    modules[number_in(module["Type"].attribute("ModuleIdent")).value_or(0)] = module;
  }
  std::vector<Element> devices = root["Descriptions"]["Devices"].children("Device");
  if (devices.empty()) {
    return Error{"this ESI file describes no device; give the file of the coupler or the drive"};
  }
  // The newest revision stands in for one that the file does not list.
  const auto revision_of = [](const Element& listed) {
    return number_in(listed["Type"].attribute("RevisionNo"));
  };
  const auto product_of = [](const Element& listed) {
    return number_in(listed["Type"].attribute("ProductCode"));
  };
  std::map<std::uint32_t, std::size_t> first_mention;
  for (const Element& listed : devices) {
    first_mention.try_emplace(product_of(listed).value_or(0), first_mention.size());
  }
  const auto rank = [&](const Element& listed) {
    return std::pair(first_mention[product_of(listed).value_or(0)],
                     ~revision_of(listed).value_or(0));
  };
  std::stable_sort(devices.begin(), devices.end(),
                   [&](const Element& a, const Element& b) { return rank(a) < rank(b); });

  const DeviceDescription heading{.vendor = english_text(root["Vendor"], "Name"),
                                  .bus = "ethercat",
                                  .vendor_id = number_in(root["Vendor"]["Id"].text())};
  for (const Element& listed : devices) {
    DeviceDescription device = heading;
    device.name = tidy(listed["Type"].text());
    device.name = device.name.empty() ? english_text(listed, "Name") : device.name;
    Objects objects(dictionary::Dialect::coe, reading);
    read_profiles(listed, objects, reading);
    read_modules(listed, modules, objects, reading);
    read_pdos(listed, objects);
    objects.describe(device);
    // The slave is recognised by its EEPROM, which holds these, whatever object 0x1018 says.
    device.product_id = product_of(listed) ? product_of(listed) : device.product_id;
    device.revision = revision_of(listed) ? revision_of(listed) : device.revision;
    match_by_ids(device);
    reading.add(std::move(device));
  }
  return reading.finish("esi");
}

}  // namespace fieldlens::description
