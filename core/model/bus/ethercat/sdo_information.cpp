// SDO Information, by which a master browses the object dictionary (ETG.1000.6).

#include "fieldlens/model/bus/ethercat/sdo_server.hpp"

namespace fieldlens::model::ethercat {
namespace {

/// Each answer's operation is one above its request's.
enum class Question : std::uint8_t { list = 1, object = 3, entry = 5 };
enum class ListType : std::uint8_t { lengths, all, rx_mappable, tx_mappable, backup, start_up };

struct Information {
  Bytes data;
  AbortCode abort_code = 0;
};

std::vector<std::uint16_t> listed(const objects::Server& objects, ListType type) {
  std::vector<std::uint16_t> indexes;
  for (const auto& [index, highest] : objects.indexes()) {
    bool belongs = type == ListType::all;
    const bool asks_mappable = type == ListType::rx_mappable || type == ListType::tx_mappable;
    for (unsigned subindex = 0; asks_mappable && !belongs && subindex <= highest; ++subindex) {
      const auto facts = objects.describe({index, static_cast<std::uint8_t>(subindex)});
      belongs =
          facts && facts->is_mappable && (facts->is_writable || type == ListType::tx_mappable);
    }
    if (belongs) {
      indexes.push_back(index);
    }
  }
  return indexes;
}

Information describe_list(const objects::Server& objects, std::uint16_t type) {
  constexpr auto last_type = static_cast<std::uint16_t>(ListType::start_up);
  if (type > last_type) {
    return {.abort_code = objects::aborts::unsupported_access};
  }
  Writer out;
  out.le16(type);
  for (std::uint16_t counted_type = 1; type == 0 && counted_type <= last_type; ++counted_type) {
    out.le16(listed(objects, static_cast<ListType>(counted_type)).size());
  }
  for (const std::uint16_t index : listed(objects, static_cast<ListType>(type))) {
    out.le16(index);
  }
  return {out.take()};
}

Information describe_object(const objects::Server& objects, std::uint16_t index) {
  constexpr std::uint8_t variable = 7;
  constexpr std::uint8_t record = 9;
  const std::map<std::uint16_t, std::uint8_t> indexes = objects.indexes();
  const auto found = indexes.find(index);
  const std::optional<objects::EntryFacts> first = objects.describe({index, 0});
  if (!first) {
    return {.abort_code = objects::aborts::no_such_object};
  }
  const std::uint8_t highest = found != indexes.end() ? found->second : 0;
  Writer out;
  out.le16(index).le16(highest == 0 ? first->data_type() : 0).u8(highest);
  return {out.u8(highest == 0 ? variable : record).text(first->name).take()};
}

Information describe_entry(const objects::Server& objects, ObjectAddress object) {
  constexpr unsigned readable = 0x07;
  constexpr unsigned writable = 0x38;
  constexpr unsigned rx_mappable = 0x40;
  constexpr unsigned tx_mappable = 0x80;
  /// Access rights, category and mappability; no unit, default or limits.
  constexpr std::uint8_t values_given = 0x07;
  const std::optional<objects::EntryFacts> facts = objects.describe(object);
  if (!facts) {
    return {.abort_code = objects.read(object).abort_code};
  }
  const unsigned mappable = facts->is_writable ? rx_mappable | tx_mappable : tx_mappable;
  Writer out;
  out.le16(object.index).u8(object.subindex).u8(values_given);
  out.le16(facts->data_type()).le16(facts->bits);
  out.le16(readable | (facts->is_writable ? writable : 0) | (facts->is_mappable ? mappable : 0));
  return {out.text(facts->name).take()};
}

Information inform(const objects::Server& objects, Question question, Reader& in) {
  const std::uint16_t subject = in.le16();
  switch (question) {
    case Question::list:
      return describe_list(objects, subject);
    case Question::object:
      return describe_object(objects, subject);
    case Question::entry:
      return describe_entry(objects, {subject, in.u8()});
  }
  return {.abort_code = objects::aborts::unknown_command};
}

}  // namespace

std::vector<Bytes> answer_information(const objects::Server& objects, ByteView content,
                                      std::size_t room) {
  constexpr unsigned error_operation = 7;
  constexpr unsigned more_follow = 0x80;
  constexpr std::size_t header_size = coe_header_size + 4;
  Reader in(slice(content, coe_header_size));
  const unsigned question = in.u8() & ~more_follow;
  in.skip(3);
  Information answer = inform(objects, static_cast<Question>(question), in);
  if (answer.abort_code != 0) {
    answer.data = objects::little_endian(answer.abort_code, 4);
  }
  const unsigned operation = answer.abort_code != 0 ? error_operation : question + 1;
  // No index of a list is split between two messages.
  const std::size_t piece = (room - header_size) / 2 * 2;
  std::vector<Bytes> messages;
  for (std::size_t offset = 0; offset < answer.data.size(); offset += piece) {
    const std::size_t left = (answer.data.size() - offset - 1) / piece;
    Writer out = coe_message(codec::CoeService::sdo_information);
    out.u8(operation | (left > 0 ? more_follow : 0)).u8(0).le16(left);
    messages.push_back(out.bytes(slice(answer.data, offset, piece)).take());
  }
  return messages;
}

}  // namespace fieldlens::model::ethercat
