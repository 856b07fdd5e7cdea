#pragma once

#include <utility>

#include "fieldlens/model/bus/cip/assemblies.hpp"
#include "fieldlens/model/bus/cip/messages.hpp"

namespace fieldlens::model::cip {

/// The objects that belong to one network: its addresses and its connections.
class NetworkObjects {
 public:
  virtual ~NetworkObjects() = default;

  virtual std::span<const std::uint16_t> classes() const = 0;
  /// Gets only requests for those classes.
  virtual Reply serve(const Request& request) = 0;
};

/// What the connection that owns the outputs is doing.
enum class Ownership : std::uint8_t { none, idle, run, timed_out };

/// The key that fits this device exactly.
ElectronicKey key_of(const Device& device);
std::uint32_t serial_number_of(const Device& device);

/// A device's Message Router, with the Identity and Assembly objects and its parameters.
class ObjectServer {
 public:
  ObjectServer(Device& device, NetworkObjects& network);

  Reply serve(const Request& request);

  /// Attributes 1 to 7 of the Identity object, and its state.
  Attributes identity() const;
  /// Whether the Identity object has accepted a Reset since the last call.
  bool take_reset() { return std::exchange(is_reset_, false); }

  const Assemblies& assemblies() const { return assemblies_; }
  void consume(ByteView outputs);
  Bytes produce(std::size_t size);
  /// Tells the device too. A time-out makes its drives react.
  void set_ownership(Ownership ownership);

 private:
  Reply serve_object(const Request& request);
  Reply serve_several(const Request& request);
  Reply serve_list(const Request& request);
  Reply serve_identity(const Request& request);
  Reply serve_assembly(const Request& request);
  Reply serve_parameter(const Request& request);
  Reply write_parameter(const ParameterKey& key, const Value& present, ByteView data);
  Failure why_absent(const ParameterKey& key) const;
  std::vector<std::uint16_t> classes() const;
  bool is_owned() const { return ownership_ == Ownership::idle || ownership_ == Ownership::run; }

  Device& device_;
  NetworkObjects& network_;
  Assemblies assemblies_;
  Bytes outputs_;
  Ownership ownership_ = Ownership::none;
  bool is_reset_ = false;
};

}  // namespace fieldlens::model::cip
