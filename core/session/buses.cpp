#include "fieldlens/session/buses.hpp"

#include "fieldlens/net/fields.hpp"
#include "fieldlens/session/fields.hpp"

namespace fieldlens {

const Bus* find_bus(std::string_view id) {
  const auto found =
      std::find_if(buses().begin(), buses().end(), [&](const Bus* bus) { return bus->id == id; });
  return found != buses().end() ? *found : nullptr;
}

FieldList all_fields() {
  static const std::vector<const Field*> fields = [] {
    std::vector<const Field*> all(session::field::all.begin(), session::field::all.end());
    all.insert(all.end(), net::field::all.begin(), net::field::all.end());
    for (const Bus* bus : buses()) {
      for (const FieldList list : bus->fields) {
        all.insert(all.end(), list.begin(), list.end());
      }
    }
    return all;
  }();
  return fields;
}

}  // namespace fieldlens
