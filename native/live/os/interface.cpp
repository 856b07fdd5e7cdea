#include "live/os/interface.hpp"

#include <net/if.h>
#include <net/if_arp.h>
#include <pcap/pcap.h>
#include <sys/ioctl.h>
#include <sys/socket.h>

namespace fieldlens::live::os {
namespace {

std::optional<ifreq> ask_interface(const std::string& name, unsigned long question) {
  const Descriptor any_socket(socket(AF_INET, SOCK_DGRAM | SOCK_CLOEXEC, 0));
  ifreq request{};
  name.copy(request.ifr_name, IFNAMSIZ - 1);
  return ioctl(any_socket.handle(), question, &request) == 0 ? std::optional(request)
                                                             : std::nullopt;
}

bool has_hardware_type(const std::string& name, int type) {
  const std::optional<ifreq> answer = ask_interface(name, SIOCGIFHWADDR);
  return answer && answer->ifr_hwaddr.sa_family == type;
}

std::string kind_of(const pcap_if_t& device) {
  if ((device.flags & PCAP_IF_LOOPBACK) != 0) {
    return "loopback";
  }
  if (is_can_interface(device.name)) {
    return "CAN";
  }
  return has_hardware_type(device.name, ARPHRD_ETHER) ? "Ethernet" : "other";
}

}  // namespace

std::vector<Interface> network_interfaces() {
  std::array<char, PCAP_ERRBUF_SIZE> problem{};
  pcap_if_t* devices = nullptr;
  std::vector<Interface> interfaces;
  if (pcap_findalldevs(&devices, problem.data()) == 0) {
    for (const pcap_if_t* device = devices; device != nullptr; device = device->next) {
      // libpcap also offers D-Bus, Bluetooth and the like.
      if (if_nametoindex(device->name) != 0) {
        interfaces.push_back({device->name, kind_of(*device), is_running(device->name)});
      }
    }
    pcap_freealldevs(devices);
  }
  return interfaces;
}

bool is_can_interface(const std::string& name) {
  return has_hardware_type(name, ARPHRD_CAN);
}

bool is_running(const std::string& name) {
  const std::optional<ifreq> answer = ask_interface(name, SIOCGIFFLAGS);
  return !answer || (answer->ifr_flags & IFF_RUNNING) != 0;
}

}  // namespace fieldlens::live::os
