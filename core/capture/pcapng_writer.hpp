#pragma once

#include <functional>
#include <map>
#include <utility>

#include "fieldlens/capture/frame.hpp"

namespace fieldlens {

/// Writes frames as pcapng, with times in nanoseconds. Each pair of link type and interface number
/// becomes an interface of the file, in the order first used.
///
/// Every call hands over whole blocks, so the file is complete at any moment.
class PcapngWriter final : public CaptureSink {
 public:
  using Receiver = std::function<void(ByteView)>;

  struct Options {
    /// Shown by Wireshark as the capture's comment.
    std::string comment;
    /// The time since 1970 that frame times count from.
    Duration start{};
  };

  /// Hands over the file's header at once.
  PcapngWriter(Receiver receive, const Options& options);
  explicit PcapngWriter(Receiver receive) : PcapngWriter(std::move(receive), Options()) {}

  /// A receiver that collects the file in memory.
  static Receiver into(Bytes& file) {
    return [&file](ByteView bytes) { append(file, bytes); };
  }

  /// `frame.at.frame` is not used. A time before 1970 is written as 1970.
  void write(const Frame& frame, std::string_view comment = {});

  void on_frame(const Frame& frame) override { write(frame); }
  /// Names an interface. Call it before that interface's first frame.
  void on_interface(std::uint32_t interface, std::string_view name) override;
  /// Describes an interface in the file now, and not with its first frame.
  void declare(LinkType link, std::uint32_t interface) {
    file_interface({.link = link, .interface = interface});
  }

 private:
  std::uint32_t file_interface(const Frame& frame);

  Receiver receive_;
  Duration start_;
  std::map<std::uint32_t, std::string> names_;
  std::map<std::pair<LinkType, std::uint32_t>, std::uint32_t> file_interfaces_;
  Bytes block_;
};

}  // namespace fieldlens
