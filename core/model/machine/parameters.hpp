#pragma once

#include "fieldlens/model/machine/device.hpp"
#include "fieldlens/model/machine/rack.hpp"

namespace fieldlens::model {

/// One value of one parameter of one drive.
struct Cell {
  catalog::ParameterAddress address;
  std::uint8_t axis = 0;
  /// Which of its parameter sets, from 0.
  std::uint32_t set = 0;
  const catalog::Parameter* parameter = nullptr;
  /// The size that the way of access forces; 0 if none.
  std::uint32_t forced_bits = 0;
  /// Set if the key asks for the number of values and not for one of them.
  std::optional<std::uint32_t> count;
  Binding binding;
};

/// A device's parameters with their rules. Those that are wired to a drive have no value here.
class Parameters {
 public:
  /// `rack` must outlive this.
  explicit Parameters(Rack& rack);

  std::variant<Cell, Refusal> find(const ParameterKey& key) const;
  /// The parameter that a signal of this name carries.
  std::optional<Cell> find(const Quantity& signal) const;

  std::variant<Value, Refusal> read(const Cell& cell) const;
  std::optional<Refusal> write(const Cell& cell, const Value& value);

  /// These two pass over the rules, as process data does. The drive has yet to `obey`.
  double number(const Cell& cell) const;
  void set_number(const Cell& cell, double number);
  /// Gives a parameter of the first drive the value that it would have after commissioning.
  void preset(const catalog::ParameterAddress& address, double number);
  /// Makes the parameters that select a profile name the one in use.
  void show_profile();

 private:
  struct Place {
    catalog::ParameterAddress address;
    std::uint8_t axis = 0;
    std::uint32_t set = 0;

    bool operator<(const Place& other) const {
      return std::tie(address, axis, set) < std::tie(other.address, other.axis, other.set);
    }
  };

  std::variant<Cell, Refusal> locate(const ParameterKey& key) const;
  std::variant<Cell, Refusal> missing(const ParameterKey& key) const;
  Cell cell_of(const catalog::ParameterBook::Entry& entry) const;
  std::optional<Cell> listed(const catalog::ParameterAddress& address, std::uint8_t axis) const;
  std::optional<Refusal> check_access(const Cell& cell) const;
  std::optional<Refusal> change(const Cell& cell, double number);

  Rack* rack_;
  std::map<Place, double> numbers_;
  std::map<Place, std::string> texts_;
  std::multimap<std::string, const catalog::Parameter*> by_name_;
};

}  // namespace fieldlens::model
