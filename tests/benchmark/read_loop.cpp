// The least that any program reading a capture through libpcap must do.

#include <pcap/pcap.h>

#include <array>
#include <cstdio>

int main(int argc, char** argv) {
  std::array<char, PCAP_ERRBUF_SIZE> error{};
  pcap_t* capture = argc == 2 ? pcap_open_offline(argv[1], error.data()) : nullptr;
  if (capture == nullptr) {
    std::fprintf(stderr, "usage: read_loop CAPTURE\n%s\n", error.data());
    return 2;
  }
  pcap_pkthdr* header = nullptr;
  const u_char* bytes = nullptr;
  unsigned long frames = 0;
  while (pcap_next_ex(capture, &header, &bytes) == 1) {
    ++frames;
  }
  pcap_close(capture);
  std::printf("%lu\n", frames);
}
