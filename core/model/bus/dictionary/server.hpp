#pragma once

#include <functional>

#include "fieldlens/model/bus/dictionary/device_objects.hpp"

namespace fieldlens::model::objects {

constexpr ObjectAddress error_register{0x1001, 0};

enum class Rights : std::uint8_t { read_only, read_write };

/// An error that came or went, for an emergency or an error entry to tell.
struct ErrorReport {
  std::uint16_t code = 0;
  bool is_gone = false;
  /// From 1; 0 for an error of the adapter itself.
  std::uint8_t axis = 0;
  std::uint8_t error_register = 0;

  /// The eight bytes of an emergency.
  Bytes emergency() const;
};

/// One direction of process data, ready for use in each cycle.
struct Image {
  Layout layout;
  std::size_t size = 0;
};

/// The object dictionary of an adapter: its communication objects, and its device's parameters.
class Server {
 public:
  /// A bus's own rule for a write to one of its objects, asked before the value is kept.
  using Rule = std::function<AbortCode(ObjectAddress, std::uint64_t)>;

  /// Starts with the identity, the error objects and the PDO mappings.
  Server(Device& device, Dialect dialect);

  // Building it.

  void add(ObjectAddress object, std::uint8_t bits, std::uint64_t value,
           Rights rights = Rights::read_only);
  void add_text(ObjectAddress object, std::string text);
  void add_mapping(std::uint16_t index, const Mapping& mapping);
  void set_rule(Rule rule) { rule_ = std::move(rule); }
  /// Takes what was added as the factory settings.
  void keep_as_defaults();

  // What a client does.

  Reading read(ObjectAddress object) const;
  /// Without `size_given`, the object takes as many of the bytes as it needs.
  AbortCode write(ObjectAddress object, ByteView data, bool size_given = true);
  std::optional<EntryFacts> describe(ObjectAddress object) const;
  /// Each object with its highest subindex.
  std::map<std::uint16_t, std::uint8_t> indexes() const;

  // What the adapter does.

  /// Of a communication object; 0 if there is none.
  std::uint64_t number(ObjectAddress object) const;
  void set(ObjectAddress object, std::uint64_t value) { entries_.at(object).number = value; }
  /// Changes with each write and reset, after which whatever was derived is outdated.
  std::uint32_t revision() const { return revision_; }
  /// Puts the communication objects back to what was last stored.
  void reset_communication();

  const FactoryPdos& factory_pdos() const { return factory_; }
  Mapping mapping(std::uint16_t index) const;
  /// The mapping objects that a CoE sync manager carries.
  std::vector<std::uint16_t> assignment(Direction direction) const;
  Image image(const Mapping& mapping, Direction direction) const;

  /// A drive that runs when process data ends has lost its master.
  void set_link(LinkState state);

  /// Sets or clears an error of the communication.
  void report(std::uint16_t code, bool is_gone = false);
  /// Those of the device and the adapter since the last call.
  std::vector<ErrorReport> take_errors();

 private:
  struct Entry {
    std::uint64_t number = 0;
    /// 0 for text.
    std::uint8_t bits = 0;
    Rights rights{};
    std::string text;
  };
  using Entries = std::map<ObjectAddress, Entry>;

  void add_identity();
  void add_pdos();
  bool has_index(std::uint16_t index) const { return entries_.contains({index, 0}); }
  AbortCode write_own(ObjectAddress object, Entry& entry, std::uint64_t value);
  AbortCode store_or_restore(ObjectAddress object, std::uint64_t signature);
  void note(ErrorReport error);

  // mapping_rules.cpp
  AbortCode check_pdo_object(ObjectAddress object, std::uint64_t value) const;
  AbortCode check_mapping(std::uint16_t index, std::size_t count) const;
  AbortCode check_mapped(const MappingEntry& entry, Direction direction) const;
  AbortCode check_assignment(ObjectAddress object, std::uint64_t value) const;
  std::vector<std::uint64_t> elements(std::uint16_t index, std::size_t count) const;

  Device* device_;
  Dialect dialect_;
  FactoryPdos factory_;
  DeviceObjects parameters_;
  Entries entries_;
  Entries defaults_;
  Entries stored_;
  Rule rule_;
  std::uint32_t revision_ = 1;
  LinkState link_ = LinkState::offline;
  /// By `ErrorReport::axis`.
  std::map<std::uint8_t, std::uint16_t> active_errors_;
  std::vector<ErrorReport> untold_errors_;
};

}  // namespace fieldlens::model::objects
