#pragma once

#include "fieldlens/profile/extended_channel.hpp"
#include "fieldlens/record/network_record.hpp"
#include "fieldlens/record/signal_tap.hpp"
#include "fieldlens/wire/quick_map.hpp"
#include "fieldlens/wire/reader.hpp"

namespace fieldlens {

/// Keeps what the checks will need of one network's events, within a budget.
class Recorder final : public EventSink {
 public:
  explicit Recorder(Budget& budget) : budget_(&budget) {}
  /// A copy that draws on another budget.
  Recorder(Recorder original, Budget& budget) : Recorder(std::move(original)) { budget_ = &budget; }

  /// Nothing more of this network has come until `time`.
  void note_silence(Duration time);
  /// Drops what has happened, and keeps how things stand. The budget must have been renewed.
  void forget_history();

  /// Comes before the events of a frame.
  void begin_frame(Moment at, bool is_cut_short = false) {
    now_ = at;
    is_cut_short_ = is_cut_short;
  }
  /// Comes after them, if the frame was this network's.
  void end_frame(const std::optional<Malformation>& malformation);

  void on(const DeviceIdentified& event) override;
  void on(const LinkChanged& event) override;
  void on(const LinkRefused& event) override;
  void on(const LinkConfigured& event) override;
  void on(const LayoutLearned& event) override;
  void on(const TimingLearned& event) override;
  void on(const ProcessData& event) override;
  void on(const ParameterAccessed& event) override;
  void on(const AlarmRaised& event) override;
  void on(const BusFault& event) override;
  void frame_concerns(DeviceId device) override;

  const NetworkRecord& record() const { return record_; }
  const ExtendedChannels& extended_channels() const { return extended_; }

 private:
  /// What is needed while recording, but not afterwards.
  struct Following {
    const DriveProfile* profile = nullptr;
    /// Writes that the next outputs may contradict, by signal name.
    std::map<std::string, ParameterAccessed> open_writes;
    /// Counts all that were opened.
    std::uint64_t writes = 0;
  };

  /// All that a channel's cycles go into, looked up once and not in each of them.
  struct Feed {
    /// What it was made for.
    std::uint64_t revision = 0;
    std::size_t size = 0;
    Direction direction{};
    bool is_ignored = false;

    DeviceRecord* device = nullptr;
    Following* following = nullptr;
    ChannelRecord* channel = nullptr;
    std::vector<Supervision*> supervisions;
    std::vector<SignalTap> taps;
    /// How many of the device's writes its outputs have been held against.
    std::uint64_t writes_compared = 0;
  };

  /// Feeds point into their own recorder, so a copy starts without.
  struct Feeds {
    Feeds() = default;
    Feeds(const Feeds& /*original*/) {}
    Feeds(Feeds&&) noexcept = default;
    Feeds& operator=(Feeds other) noexcept {
      by_channel = std::move(other.by_channel);
      revision = other.revision;
      return *this;
    }

    /// Something that they hold has changed or moved.
    void outdate() { ++revision; }

    QuickMap<std::uint64_t, Feed> by_channel;
    std::uint64_t revision = 1;
  };

  DeviceRecord& device(DeviceId id);
  /// Null if there is no room for another.
  ChannelRecord* channel(DeviceId device, ChannelId id);
  void add_fault(std::vector<Finding>& faults, const Finding& fault);
  /// Null if there is no room for the channel.
  Feed* feed_of(const ProcessData& cycle);
  void supervise(Supervision& supervision, Moment at);

  // What a steady cycle does not need is kept out of its way.
  [[gnu::noinline, gnu::cold]] DeviceRecord& make_room_for(DeviceId id);
  [[gnu::noinline]] Feed* make_feed(const ProcessData& cycle);
  [[gnu::noinline]] void note_broken_watchdog(Supervision& supervision, Moment at);
  [[gnu::noinline]] void follow_extended_channel(const ProcessData& cycle);
  [[gnu::noinline]] void note_ignored(const ProcessData& cycle, const Layout* layout);
  [[gnu::noinline]] void compare_with_writes(const ProcessData& cycle, const Layout& layout);

  Budget* budget_;
  NetworkRecord record_;
  std::vector<Following> following_;
  /// The size of both, which takes a division to work out.
  DeviceId device_count_ = 0;
  Feeds feeds_;
  ExtendedChannels extended_;
  Moment now_;
  bool is_cut_short_ = false;
};

}  // namespace fieldlens
