#pragma once

#include "fieldlens/bus/dictionary/abort.hpp"
#include "fieldlens/model/bus/dictionary/pdos.hpp"

namespace fieldlens::model::objects {

/// Why an access fails; 0 if it does not.
using AbortCode = std::uint32_t;

namespace aborts {
using namespace dictionary::aborts;
constexpr AbortCode out_of_memory = 0x0504'0005;
constexpr AbortCode count_not_zero = 0x0601'0003;
constexpr AbortCode no_complete_access = 0x0601'0004;
constexpr AbortCode incompatible = 0x0604'0043;
constexpr AbortCode too_long = 0x0607'0012;
constexpr AbortCode too_short = 0x0607'0013;
constexpr AbortCode too_high = 0x0609'0031;
constexpr AbortCode too_low = 0x0609'0032;
constexpr AbortCode cannot_store = 0x0800'0020;
constexpr AbortCode no_data = 0x0800'0024;
}  // namespace aborts

/// No object is longer, so a transfer need not be.
constexpr std::size_t longest_value = 1024;

struct Reading {
  Bytes data;
  AbortCode abort_code = 0;
};

struct EntryFacts {
  std::string name;
  std::uint32_t bits = 0;
  NumberType type = NumberType::unsigned_integer;
  bool is_text = false;
  bool is_writable = false;
  bool is_mappable = false;

  /// The index of its data type (CiA 301).
  std::uint16_t data_type() const;
};

/// A device's parameters as objects.
class DeviceObjects {
 public:
  explicit DeviceObjects(Device& device);

  Reading read(ObjectAddress object) const;
  AbortCode write(ObjectAddress object, ByteView data);
  std::optional<EntryFacts> describe(ObjectAddress object) const;

  /// The highest subindex of each object that the description lists.
  const std::map<std::uint16_t, std::uint8_t>& indexes() const { return indexes_; }

 private:
  void list(const catalog::Parameter& parameter);
  void list(const ParameterKey& key);
  AbortCode abort_for(Refusal refusal, ObjectAddress object) const;

  Device* device_;
  std::map<std::uint16_t, std::uint8_t> indexes_;
};

/// The product's name without its vendor's.
std::string device_name(const Device& device);

Bytes little_endian(std::uint64_t value, std::size_t size);

}  // namespace fieldlens::model::objects
