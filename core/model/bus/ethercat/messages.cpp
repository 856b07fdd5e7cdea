#include "fieldlens/model/bus/ethercat/messages.hpp"

namespace fieldlens::model::ethercat {

Bytes mailbox_message(codec::MailboxType type, std::uint8_t counter, ByteView content) {
  Writer out;
  out.le16(content.size()).zeros(3).u8(static_cast<unsigned>(type) | unsigned{counter} << 4);
  return out.bytes(content).take();
}

Writer coe_message(codec::CoeService service) {
  Writer out;
  out.le16(static_cast<unsigned>(service) << 12);
  return out;
}

Bytes sdo_message(codec::CoeService service, std::uint8_t command, ObjectAddress object,
                  std::uint64_t content) {
  Writer out = coe_message(service);
  return out.u8(command).le16(object.index).u8(object.subindex).le32(content).take();
}

Bytes sdo_with_value(codec::CoeService service, std::uint8_t command, ObjectAddress object,
                     ByteView value, std::size_t room) {
  command |= codec::sdo_bits::size_given;
  if (!value.empty() && value.size() <= 4) {
    command |= static_cast<std::uint8_t>(codec::sdo_bits::expedited | (4 - value.size()) << 2);
    return sdo_message(service, command, object, load(value, ByteOrder::little));
  }
  Bytes message = sdo_message(service, command, object, value.size());
  append(message, slice(value, 0, room - sdo_size));
  return message;
}

}  // namespace fieldlens::model::ethercat
