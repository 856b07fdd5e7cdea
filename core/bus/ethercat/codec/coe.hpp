#pragma once

#include <variant>

#include "fieldlens/bus/dictionary/emergency.hpp"
#include "fieldlens/bus/dictionary/object.hpp"
#include "fieldlens/wire/reader.hpp"

// CANopen over EtherCAT (ETG.1000.6).

namespace fieldlens::ethercat {

enum class CoeService : std::uint8_t {
  emergency = 1,
  sdo_request = 2,
  sdo_response = 3,
  sdo_information = 8,
};

/// The bits of an SDO's command byte, below its specifier.
namespace sdo_bits {
constexpr std::uint8_t size_given = 0x01;
constexpr std::uint8_t expedited = 0x02;
constexpr std::uint8_t unused_expedited = 0x0C;
constexpr std::uint8_t complete_access = 0x10;
constexpr std::uint8_t last_segment = 0x01;
constexpr std::uint8_t unused_in_segment = 0x0E;
constexpr std::uint8_t toggle = 0x10;
}  // namespace sdo_bits

struct Sdo {
  enum class Kind : std::uint8_t { download, upload, download_segment, upload_segment, abort };

  Kind kind{};
  /// Says nothing for an abort, which travels as a request in both directions.
  bool is_response = false;
  /// Segments name none.
  dictionary::ObjectAddress object;
  bool complete_access = false;
  bool size_given = true;
  /// The data that this message carries.
  ByteView data;
  /// Whether segments follow `data`.
  bool continues = false;
  std::uint32_t abort_code = 0;
};

/// What SDO Information tells of one entry.
struct EntryDescription {
  dictionary::ObjectAddress object;
  std::uint16_t data_type = 0;
  /// As on the wire; empty where other values stand before it.
  std::string_view name;
};

/// A service that is only shown.
struct OtherCoe {};

/// Holds nothing if the service or its command is unknown.
using CoeMessage =
    std::variant<std::monostate, Sdo, dictionary::Emergency, EntryDescription, OtherCoe>;

/// Reads a CoE message, and adds it to the summary.
CoeMessage read_coe(Reader& in);

FieldList coe_fields();

}  // namespace fieldlens::ethercat
