#include "fieldlens/model/bus/pi/base_mode.hpp"

#include "fieldlens/profile/profidrive/base_mode.hpp"
#include "fieldlens/wire/writer.hpp"

namespace fieldlens::model::pi {
namespace {

using profidrive::Attribute;
using profidrive::ParameterAddress;
using profidrive::ValueBlock;

namespace failure {
constexpr std::uint16_t description_fixed = 0x07;
constexpr std::uint16_t no_description = 0x09;
constexpr std::uint16_t no_text = 0x0F;
constexpr std::uint16_t too_long = 0x15;
constexpr std::uint16_t address = 0x16;
constexpr std::uint16_t format = 0x17;
constexpr std::uint16_t value_count = 0x18;
constexpr std::uint16_t drive_object = 0x19;
}  // namespace failure

constexpr std::uint8_t visible_string = 0x09;
constexpr std::uint8_t floating_point = 0x08;
constexpr std::size_t header_size = 4;
constexpr std::size_t error_block_size = 4;

/// What a response says about one parameter.
struct Outcome {
  std::uint8_t format = profidrive::format::zero;
  std::size_t count = 0;
  Bytes data;

  bool has_failed() const { return format == profidrive::format::error; }
  std::size_t size() const { return 2 + data.size() + data.size() % 2; }
};

Outcome failed(std::uint16_t error) {
  return {profidrive::format::error, 1, Writer().be16(error).take()};
}

void add_value(Outcome& outcome, const Value& value) {
  namespace format = profidrive::format;
  if (value.bits == 0) {
    outcome.format = visible_string;
  } else if (value.bits > 16) {
    outcome.format =
        value.type == NumberType::floating_point ? floating_point : format::double_word;
  } else {
    outcome.format = value.bits > 8 ? format::word : format::byte;
  }
  outcome.count += value.bits == 0 ? value.text.size() : 1;
  append(outcome.data, bytes_of(value));
}

void write_outcome(Writer& out, const Outcome& outcome) {
  out.u8(outcome.format).u8(outcome.count).bytes(outcome.data).align(2);
}

std::size_t element_count(const ParameterAddress& address) {
  return std::max<std::size_t>(address.elements, 1);
}

Outcome read_elements(ParameterKey key, std::size_t count, const ParameterTable& table) {
  Outcome outcome;
  for (; outcome.count < count && outcome.format != visible_string; ++key.subindex) {
    const std::variant<Value, Refusal> result = table.read(key);
    if (const Refusal* refusal = std::get_if<Refusal>(&result)) {
      return failed(error_number(*refusal));
    }
    const std::uint8_t earlier_format = outcome.format;
    add_value(outcome, std::get<Value>(result));
    if (earlier_format != profidrive::format::zero && earlier_format != outcome.format) {
      return failed(error_number(Refusal::wrong_size));
    }
  }
  return outcome;
}

Outcome write_elements(ParameterKey key, std::size_t count, const ValueBlock& block,
                       ParameterTable& table) {
  if (block.format == profidrive::format::zero || block.format == profidrive::format::error) {
    return failed(failure::format);
  }
  count = block.format == visible_string ? 1 : count;
  if (block.data.empty() || block.data.size() % count != 0) {
    return failed(failure::value_count);
  }
  const std::size_t size = block.data.size() / count;
  for (std::size_t offset = 0; offset < block.data.size(); offset += size, ++key.subindex) {
    const Value value = value_from(slice(block.data, offset, size), table, key);
    if (const std::optional<Refusal> refusal = table.write(key, value)) {
      return failed(error_number(*refusal));
    }
  }
  return {};
}

Outcome serve_parameter(const profidrive::ParameterRequest& request, std::size_t number,
                        ParameterTable& table) {
  const ParameterAddress& address = request.addresses[number];
  const bool reads = request.header.id == profidrive::service::read;
  // A single drive takes 0 and 1 alike for its only drive object.
  const std::uint32_t axis = std::max<std::uint32_t>(request.header.drive_object, 1) - 1;
  if (axis >= table.device().setup().axes) {
    return failed(failure::drive_object);
  }
  if (address.attribute == Attribute::description) {
    return failed(reads ? failure::no_description : failure::description_fixed);
  }
  if (address.attribute != Attribute::value) {
    return failed(address.attribute == Attribute::text ? failure::no_text : failure::address);
  }
  const ParameterKey key{ParameterKey::Space::pnu, address.pnu, address.subindex, axis};
  if (reads) {
    return read_elements(key, element_count(address), table);
  }
  return number < request.blocks.size()
             ? write_elements(key, element_count(address), request.blocks[number], table)
             : failed(failure::format);
}

}  // namespace

std::optional<Bytes> respond_in_base_mode(ByteView record, ParameterTable& table) {
  namespace service = profidrive::service;
  Reader in(record);
  const profidrive::ParameterRequest request = profidrive::read_request(in);
  const profidrive::ParameterHeader& header = request.header;
  if (!in.ok() || header.count == 0 || record.size() > longest_parameter_record) {
    return std::nullopt;
  }
  const bool reads = header.id == service::read;
  Writer out;
  if (!reads && header.id != service::write && header.id != service::write_and_save) {
    return out.u8(header.reference).u8(service::refused).u8(header.drive_object).u8(0).take();
  }

  Writer blocks;
  bool has_failed = false;
  for (std::size_t number = 0; number < header.count; ++number) {
    Outcome outcome = serve_parameter(request, number, table);
    const std::size_t kept_for_rest = error_block_size * (header.count - number - 1);
    if (header_size + blocks.size() + outcome.size() + kept_for_rest > longest_parameter_record) {
      outcome = failed(failure::too_long);
    }
    has_failed = has_failed || outcome.has_failed();
    write_outcome(blocks, outcome);
  }
  out.u8(header.reference).u8(has_failed ? header.id | service::refused : header.id);
  out.u8(header.drive_object).u8(header.count);
  return out.bytes(reads || has_failed ? blocks.view() : ByteView()).take();
}

Bytes base_mode_request(const ParameterRequest& request, std::uint8_t reference) {
  const bool reads = request.operation == Operation::read;
  Writer out;
  out.u8(reference).u8(reads ? profidrive::service::read : profidrive::service::write);
  out.u8(request.key.container + 1).u8(1);
  out.u8(static_cast<std::uint8_t>(Attribute::value)).u8(1);
  out.be16(request.key.index).be16(request.key.subindex);
  if (!reads) {
    Outcome values;
    add_value(values, request.value);
    write_outcome(out, values);
  }
  return out.take();
}

}  // namespace fieldlens::model::pi
