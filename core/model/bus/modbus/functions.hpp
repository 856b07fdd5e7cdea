#pragma once

#include <set>

#include "fieldlens/model/bus/modbus/register_map.hpp"
#include "fieldlens/wire/writer.hpp"

namespace fieldlens::model::modbus {

/// Carries out requests on a device, with the checks of the Modbus Application Protocol in their
/// order: function, quantity, address, value.
class Functions {
 public:
  explicit Functions(Device& device) : device_(device) {}

  /// `pdu` has at least its function code.
  Bytes answer(ByteView pdu);

 private:
  using Request = fieldlens::modbus::Request;
  using Failure = std::optional<Exception>;

  Failure carry_out(ByteView pdu, Writer& out);
  Failure access(const Request& request, ByteView pdu, Writer& out);
  Failure check_addresses(const std::optional<Range>& range) const;
  Failure write(const Request& request, const Range& range);
  Failure read(const Range& range, Writer& out) const;
  Failure identify(ByteView pdu, Writer& out) const;

  std::variant<Value, Refusal> read_one(const ParameterKey& key) const;
  std::optional<Refusal> write_one(const ParameterKey& key, const Value& value);
  bool is_bare_coil(const ParameterKey& key) const;

  Device& device_;
  std::set<std::uint32_t> bare_coils_on_;
};

}  // namespace fieldlens::model::modbus
