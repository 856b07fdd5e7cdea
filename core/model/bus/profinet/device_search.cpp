#include "fieldlens/model/bus/profinet/device_search.hpp"

namespace fieldlens::model::profinet {
namespace {

constexpr std::chrono::seconds search_interval{1};

}  // namespace

void DeviceSearch::restart(Duration when) {
  step_ = Step::pause;
  due_ = when;
}

Duration DeviceSearch::wake(Duration now, Port& port) {
  if (now < due_) {
    return due_;
  }
  due_ = now + search_interval;
  if (step_ != Step::identify || answers_ == 0) {
    Writer blocks;
    write_dcp_block(blocks, pn::DcpOption::name_of_station, as_bytes(name_));
    send_dcp(port, {own_.mac, pn::dcp_identify_address}, pn::DcpService::identify, DcpType::request,
             ++xid_, blocks.view());
    step_ = Step::identify;
    answers_ = 0;
  } else if (answers_ > 1) {
    step_ = Step::pause;
  } else if (has_address_) {
    resolve(port);
  } else {
    set_address(port);
  }
  return due_;
}

std::optional<Host> DeviceSearch::receive(const Packet& packet, Port& port) {
  if (const std::optional<pn::DcpMessage> answer = dcp_message(packet)) {
    if (answer->response && answer->xid == xid_) {
      take_answer(*answer, packet, port);
    }
    return std::nullopt;
  }
  const std::optional<Arp> arp = step_ == Step::resolve ? arp_message(packet) : std::nullopt;
  const bool is_found =
      arp && arp->is_reply && arp->sender.ip == device_.ip && arp->sender.mac == device_.mac;
  return is_found ? std::optional(device_) : std::nullopt;
}

void DeviceSearch::take_answer(const pn::DcpMessage& answer, const Packet& packet, Port& port) {
  constexpr std::chrono::milliseconds wait_for_namesakes{20};
  if (step_ == Step::identify && answers_++ == 0) {
    device_.mac = packet.source_mac;
    has_address_ = answer.ip && answer.ip->address == device_.ip;
    due_ = packet.at.time + wait_for_namesakes;
  } else if (step_ == Step::set_address && !answer.results.empty() &&
             answer.results.front().error == 0) {
    resolve(port);
  }
}

void DeviceSearch::set_address(Port& port) {
  constexpr std::uint16_t until_power_off = 0;
  constexpr std::uint32_t mask = 0xFFFF'FF00;
  Writer blocks;
  write_dcp_block(blocks, pn::DcpOption::ip_parameters,
                  Writer().be16(until_power_off).be32(device_.ip).be32(mask).be32(0).view());
  send_dcp(port, {own_.mac, device_.mac}, pn::DcpService::set, DcpType::request, ++xid_,
           blocks.view());
  step_ = Step::set_address;
}

void DeviceSearch::resolve(Port& port) {
  send_arp(port, {false, own_, {.ip = device_.ip}});
  step_ = Step::resolve;
}

}  // namespace fieldlens::model::profinet
