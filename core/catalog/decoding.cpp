#include "fieldlens/catalog/decoding.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "fieldlens/catalog/description.hpp"
#include "fieldlens/catalog/word_reading.hpp"
#include "fieldlens/catalog/words.hpp"
#include "fieldlens/profile/profidrive/parameters.hpp"
#include "fieldlens/wire/text.hpp"

namespace fieldlens::catalog {
namespace {

/// The request's model on one of its buses.
struct Subject {
  const DecodeRequest& request;
  const DeviceDescription& description;
  const DeviceType& type;
  const DriveProfile* profile;
};

std::optional<std::uint64_t> parse_hex(std::string_view text) {
  text.remove_prefix(text.starts_with("0x") || text.starts_with("0X") ? 2 : 0);
  text.remove_suffix(text.ends_with('h') ? 1 : 0);
  return parse_unsigned(fmt::format("0x{}", text));
}

Result<Bytes> parse_bytes(std::string_view text) {
  Bytes bytes;
  for (std::string_view group : split(text, ' ')) {
    group.remove_prefix(group.starts_with("0x") ? 2 : 0);
    for (; !group.empty(); group.remove_prefix(2)) {
      const std::optional<std::uint64_t> byte =
          parse_unsigned(fmt::format("0x{}", group.substr(0, 2)));
      if (!byte || group.size() < 2) {
        return Error{fmt::format("\"{}\" is not bytes in hex, two digits each", printable(text))};
      }
      bytes.push_back(static_cast<std::uint8_t>(*byte));
    }
  }
  if (bytes.empty()) {
    return Error{"the telegram has no bytes"};
  }
  return bytes;
}

template <Role Word>
Result<> decode_word(const Subject& subject, Decoding& decoding) {
  const std::optional<std::uint64_t> raw = parse_hex(subject.request.text);
  if (!raw || *raw > 0xFFFF) {
    return Error{
        fmt::format("\"{}\" is not a 16-bit word in hex", printable(subject.request.text))};
  }
  if (subject.profile == nullptr) {
    return Error{"the words have no meaning without a drive profile; add profile=ID to the model"};
  }
  DecodedValue word{
      .name = std::string(to_string(Word)), .raw = *raw, .text = fmt::format("0x{:04X}", *raw)};
  read_word(word, Word, *subject.profile, subject.type, subject.request.mode);
  decoding.values.push_back(std::move(word));
  return {};
}

/// A code is taken as the device shows it before it is taken for hex, so 22 is Emotron's trip 22.
std::optional<Code> find_code(const Subject& subject, CodeTable table) {
  const std::string& text = subject.request.text;
  const auto codes = subject.description.codes.find(table);
  if (codes != subject.description.codes.end()) {
    for (const auto& entry : codes->second) {
      if (same_name(entry.second.spelling, text)) {
        return entry.second;
      }
    }
  }
  const std::optional<std::uint64_t> raw = parse_hex(text);
  if (!raw || *raw > UINT32_MAX) {
    return std::nullopt;
  }
  std::optional<Code> code = subject.type.code(table, static_cast<std::uint32_t>(*raw));
  const bool has_pnus = subject.description.bus.starts_with("profi");
  if (!code && table == CodeTable::parameter_error && has_pnus && *raw <= 0xFF) {
    code = profidrive::parameter_error(static_cast<std::uint16_t>(*raw));
  }
  return code;
}

template <CodeTable Table>
Result<> decode_code(const Subject& subject, Decoding& decoding) {
  const DecodeRequest& request = subject.request;
  std::optional<Code> code = find_code(subject, Table);
  if (!code) {
    return Error{
        fmt::format("{} has no {} code {}", decoding.model, request.kind, printable(request.text))};
  }
  decoding.values.push_back({.name = snake_case(request.kind),
                             .raw = code->value,
                             .text = std::move(code->spelling),
                             .meaning = std::move(code->text)});
  return {};
}

DecodedValue decode_signal(const Subject& subject, const Signal& signal, ByteView data) {
  const Quantity& quantity = signal.quantity;
  DecodedValue value{.name = quantity.name, .axis = quantity.axis};
  const std::optional<std::uint64_t> raw = signal.raw(data);
  if (!raw) {
    value.text = hex(signal.bytes_in(data));
    return value;
  }
  value.raw = *raw;
  if (quantity.role == Role::control_word || quantity.role == Role::status_word) {
    value.text = fmt::format("0x{:04X}", *raw);
    if (subject.profile != nullptr) {
      read_word(value, quantity.role, *subject.profile, subject.type, subject.request.mode);
    }
    return value;
  }
  value.text = fmt::format("{:.10g}{}{}", quantity.value_of(*raw, signal.bit_length),
                           quantity.unit.empty() ? "" : " ", quantity.unit);
  if (quantity.role == Role::error_code) {
    const auto code = subject.type.code(CodeTable::fault, static_cast<std::uint32_t>(*raw));
    value.meaning = code ? code->text : "";
  }
  return value;
}

template <Direction Way>
Result<> decode_telegram(const Subject& subject, Decoding& decoding) {
  const Result<Bytes> data = parse_bytes(subject.request.text);
  if (!data) {
    return data.error();
  }
  const ChannelShape shape{
      .direction = Way, .number = subject.request.number, .size = data->size()};
  const std::shared_ptr<const Layout> layout = subject.type.layout(shape);
  if (!layout || layout->signals.empty()) {
    return Error{
        fmt::format("the size, {}, does not tell which telegram of {} this is; add "
                    "telegram=NAME or {}s=SIGNALS to the model",
                    counted(data->size(), "byte"), decoding.model, to_string(Way))};
  }
  decoding.telegram = layout->origin == Origin::inferred ? "" : subject.type.module_name(shape);
  if (subject.type.starts_with_pkw(shape)) {
    decoding.values.push_back({.name = "pkw", .text = hex(slice(*data, 0, 8), " ")});
  }
  for (const Signal& signal : layout->signals) {
    decoding.values.push_back(decode_signal(subject, signal, *data));
  }
  return {};
}

/// In the order of `decodable_kinds`.
constexpr std::array decoders{
    decode_word<Role::status_word>,          decode_word<Role::control_word>,
    decode_code<CodeTable::fault>,           decode_code<CodeTable::warning>,
    decode_code<CodeTable::parameter_error>, decode_code<CodeTable::diagnosis>,
    decode_telegram<Direction::output>,      decode_telegram<Direction::input>,
};
static_assert(decoders.size() == decodable_kinds.size());

}  // namespace
}  // namespace fieldlens::catalog

namespace fieldlens {

Result<Decoding> decode(Catalog& catalog, const DecodeRequest& request) {
  const auto kind = std::find(decodable_kinds.begin(), decodable_kinds.end(), request.kind);
  if (kind == decodable_kinds.end()) {
    return Error{fmt::format("cannot decode \"{}\"; use {}", printable(request.kind),
                             catalog::either_of(decodable_kinds))};
  }
  const auto& buses = catalog::bus_names;
  if (!request.bus.empty() && std::find(buses.begin(), buses.end(), request.bus) == buses.end()) {
    return Error{fmt::format("unknown bus \"{}\"; use {}", printable(request.bus),
                             catalog::either_of(buses))};
  }
  const Identity typed{.address = "typed"};
  const std::string flag = fmt::format("{}{}{}={}", request.bus, request.bus.empty() ? "" : "/",
                                       *typed.address, request.model);
  if (const Result<> assigned = catalog.assign(flag); !assigned) {
    const std::string& message = assigned.error().message;
    return Error{message.substr(message.find(": ") + 2)};
  }

  std::optional<Error> first_error;
  const std::string_view model = catalog::split(request.model, ',').front();
  for (const catalog::DeviceDescription* description : catalog.descriptions()) {
    if (!catalog::same_name(description->model, model) ||
        (!request.bus.empty() && description->bus != request.bus)) {
      continue;
    }
    const DeviceType& type = catalog.type_of(description->bus, typed);
    const ProfileClaim claim = type.identity().profile.value_or(ProfileClaim{});
    Decoding decoding{description->model, description->bus, find_profile(claim.id),
                      claim.assumption};
    const Result<> decoded = catalog::decoders[kind - decodable_kinds.begin()](
        {request, *description, type, decoding.profile}, decoding);
    if (decoded) {
      return decoding;
    }
    first_error = first_error.value_or(decoded.error());
  }
  return first_error.value_or(Error{"name a model; with no capture, none can be recognised"});
}

}  // namespace fieldlens
