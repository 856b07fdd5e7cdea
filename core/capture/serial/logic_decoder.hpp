#pragma once

#include "fieldlens/capture/output.hpp"
#include "fieldlens/capture/read_options.hpp"
#include "fieldlens/capture/serial/uart.hpp"

namespace fieldlens::capture {

/// Finds the channels of a logic analyser's samples that carry telegrams, and merges them into one
/// line. A channel may wake up at any time, so no frame comes before `finish`.
class LogicDecoder {
 public:
  struct Layout {
    double sample_rate = 0;
    /// Bytes per sample, from 1 to 8.
    std::size_t unit_size = 1;
    /// By bit number. A channel without a name is not looked at.
    std::array<std::string, 64> channel_names;
  };

  LogicDecoder(const Layout& layout, const ReadOptions& options);

  void feed(ByteView samples);
  /// Fails if no channel carries telegrams.
  Result<> finish(Output& out);

 private:
  struct Channel {
    std::string name;
    std::size_t bit = 0;
    /// Those that wait for the settings to be found.
    Edges edges;
    std::uint64_t edge_count = 0;
    int failed_searches = 0;
    std::optional<UartDecoder> uart;
  };

  struct Telegram {
    Duration time;
    std::uint32_t offset;
    std::uint16_t size;
    std::uint8_t bit;
  };

  void read_sample(std::uint64_t levels);
  void read_edge(Channel& channel, bool now_high);
  void search_settings(Channel& channel);
  TelegramFramer::Receiver keeper(const Channel& channel);
  void emit_in_order(Output& out);
  Error nothing_found() const;

  double sample_rate_;
  std::size_t unit_size_;
  std::optional<std::uint32_t> baud_;
  std::vector<Channel> channels_;
  /// The bits of the channels that are still of interest.
  std::uint64_t watched_ = 0;

  Bytes partial_sample_;
  std::uint64_t samples_ = 0;
  std::uint64_t levels_ = 0;

  Bytes telegram_bytes_;
  std::vector<Telegram> telegrams_;
  bool full_ = false;
};

}  // namespace fieldlens::capture
