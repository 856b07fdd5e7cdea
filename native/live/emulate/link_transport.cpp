#include <fmt/core.h>

#include "fieldlens/model/station/frame_builder.hpp"
#include "fieldlens/net/link.hpp"
#include "live/emulate/transport.hpp"

namespace fieldlens::live {
namespace {

class LinkTransport final : public Transport {
 public:
  LinkTransport(std::unique_ptr<Link> link, std::string name)
      : link_(std::move(link)), name_(std::move(name)) {}

  std::vector<os::Handle> handles() const override { return {link_->handle()}; }
  std::string place() const override { return name_; }

  Result<> receive(const Receiver& receiver) override {
    return link_->receive([&](const Link::Arrival& frame) {
      receiver(net::read_packet(link_->type(), {}, Reader(frame.bytes)));
    });
  }

  Result<> send(const Packet& packet) override { return link_->send(model::build_frame(packet)); }

 private:
  std::unique_ptr<Link> link_;
  std::string name_;
};

struct LinkNeed {
  std::string_view bus;
  LinkType type;
  std::string_view example;
  std::optional<SerialProtocol> protocol;
};

/// A station has no TCP of its own, so EtherNet/IP and Modbus/TCP are not here.
constexpr auto link_needs = std::to_array<LinkNeed>({
    {"canopen", LinkType::socketcan, "--link can0, or --link slcan:PORT,BITRATE"},
    {"devicenet", LinkType::socketcan, "--link can0, or --link slcan:PORT,BITRATE"},
    {"ethercat", LinkType::ethernet, "--link eth1"},
    {"powerlink", LinkType::ethernet, "--link eth1"},
    {"profinet", LinkType::ethernet, "--link eth1"},
    {"modbus", LinkType::serial, "--link serial:PORT,BAUD, or --listen HOST:PORT",
     SerialProtocol::modbus_rtu},
    {"profibus", LinkType::serial, "--link serial:PORT,BAUD", SerialProtocol::profibus},
});

}  // namespace

Result<std::unique_ptr<Transport>> open_link_transport(LinkAddress address,
                                                       const model::BusModel& bus) {
  const auto* need = std::find_if(link_needs.begin(), link_needs.end(),
                                  [&](const LinkNeed& each) { return each.bus == bus.bus; });
  if (need == link_needs.end()) {
    return Error{fmt::format("{} is emulated on sockets: --listen HOST", bus.bus)};
  }
  address.protocol = need->protocol;
  Result<std::unique_ptr<Link>> link = address.open(Use::converse);
  if (!link) {
    return link.error();
  }
  if ((*link)->type() != need->type) {
    return Error{fmt::format("{} cannot carry {}. Give {}", address.name, bus.bus, need->example)};
  }
  return std::unique_ptr<Transport>(
      std::make_unique<LinkTransport>(std::move(*link), address.name));
}

}  // namespace fieldlens::live
