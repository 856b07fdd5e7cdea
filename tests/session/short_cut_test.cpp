// Trackers and recorders work out once what steady cycles come to. That must never show.

#include <catch2/catch.hpp>
#include <random>
#include <set>

#include "fieldlens/session/buses.hpp"
#include "fieldlens/session/frame_packet.hpp"
#include "fieldlens/session/json.hpp"
#include "fieldlens/session/reporting.hpp"
#include "fieldlens/wire/text.hpp"
#include "support/frame_list.hpp"
#include "support/simulation.hpp"

namespace fieldlens::test {
namespace {

using namespace std::chrono_literals;

/// What a bus's tracker says of a capture, a line for each event.
class Transcript final : private CaptureSink, private EventSink {
 public:
  Transcript(ByteView capture, const Bus& bus, const Catalog& catalog, bool records_fields)
      : tracker_(bus.make_tracker({bus.id, &catalog})), records_fields_(records_fields) {
    CaptureReader reader;
    REQUIRE((reader.feed(capture, *this) && reader.finish(*this)));
    tracker_->finish(*this);
  }

  Strings lines;

 private:
  void on_frame(const Frame& frame) override {
    frame_ = frame.at.frame;
    FieldTree tree(frame.bytes);
    Dissection dissection{records_fields_ ? &tree : nullptr};
    const Packet packet = session::packet_of(frame, frame.bytes);
    tracker_->decode(packet, Reader(packet.payload, dissection), *this);
    for (const DeviceId device : std::exchange(concerned_, {})) {
      write(device, "concerned");
    }
  }

  void write(DeviceId device, const auto&... words) {
    std::string& line = lines.emplace_back(fmt::format("frame {}, device {}:", frame_, device));
    ((line += fmt::format(" {}", words)), ...);
  }

  void frame_concerns(DeviceId device) override { concerned_.insert(device); }
  void on(const DeviceIdentified& event) override { write(event.device, "identified"); }
  void on(const LinkRefused& event) override { write(event.device, event.request, event.details); }
  void on(const LinkConfigured& event) override { write(event.device, event.part, event.setting); }
  void on(const LayoutLearned& event) override { write(event.device, "layout", event.channel); }
  void on(const TimingLearned& event) override { write(event.device, "timing", event.at.frame); }
  void on(const ParameterAccessed& event) override { write(event.device, event.address); }
  void on(const AlarmRaised& event) override { write(event.device, event.kind, event.details); }

  void on(const LinkChanged& event) override {
    if (std::exchange(link_states_[event.device], event.label) != event.label) {
      write(event.device, event.label, event.at.frame, event.commanded);
    }
  }

  void on(const ProcessData& event) override {
    write(event.device, event.at.frame, event.channel, to_string(event.direction), hex(event.data),
          event.conventions.profiles.size(), event.ignored_because);
  }

  void on(const BusFault& event) override {
    for (const Evidence& evidence : event.finding.evidence) {
      write(event.device.value_or(most_devices), event.finding.explanation, evidence.at.frame);
    }
  }

  Polymorphic<Tracker> tracker_;
  bool records_fields_;
  FrameNumber frame_ = 0;
  std::set<DeviceId> concerned_;
  std::map<DeviceId, std::string_view> link_states_;
};

/// A copy of an analysis has forgotten all that was worked out.
std::string report_on(ByteView capture, const Bus& bus, const Catalog& catalog,
                      bool copies_at_each_frame) {
  const session::Setup setup{{&bus}, true, &catalog};
  auto analysis = std::make_unique<session::Analysis>(setup, SessionOptions{});
  constexpr std::size_t shortest_block = 32;
  for (; !capture.empty(); capture = slice(capture, shortest_block)) {
    const FrameNumber before = analysis->now().reader.frames();
    static_cast<void>(analysis->feed(slice(capture, 0, shortest_block)));
    if (copies_at_each_frame && analysis->now().reader.frames() > before) {
      analysis = std::make_unique<session::Analysis>(*analysis);
    }
  }
  REQUIRE(analysis->finish());
  return to_json(session::make_report(*analysis, session::Roster(*analysis), catalog));
}

/// Flips bits, loses frames and pauses, once the cycles have become steady.
FrameList disturbed(FrameList frames, std::minstd_rand& random) {
  for (auto left = random() % 12; left > 0; --left) {
    const auto chosen = frames.end() - 10 - static_cast<int>(random() % (frames.size() / 2));
    if (random() % 8 == 0) {
      frames.erase(chosen, chosen + 1 + static_cast<int>(random() % 4));
    } else if (random() % 8 == 0) {
      std::for_each(chosen, frames.end(), [](OwnedFrame& frame) { frame.time += 300ms; });
    } else {
      chosen->bytes[random() % chosen->bytes.size()] ^=
          static_cast<std::uint8_t>(1U << random() % 8);
    }
  }
  return frames;
}

TEST_CASE("short cuts change no event and no report") {
  const Bus& bus = *GENERATE(from_range(buses()));
  std::minstd_rand random(1);
  for (const std::string& name : models_to_try(models_on(bus.id), 0)) {
    Catalog catalog;
    REQUIRE(catalog.assign("*=" + name));
    for (const std::string& fault : faults_to_try(name, bus.id)) {
      model::Scenario scenario = scenario_of(name, bus.id, fault);
      scenario.length = 1s;
      scenario.devices.push_back(scenario.devices.front());
      const Bytes capture = pcapng_of(disturbed(frames_in(simulated(scenario)), random));

      INFO(name << " on " << bus.id << ' ' << fault);
      const Strings quick = Transcript(capture, bus, catalog, false).lines;
      const Strings careful = Transcript(capture, bus, catalog, true).lines;
      const auto [first, other] =
          std::mismatch(quick.begin(), quick.end(), careful.begin(), careful.end());
      CHECK((quick.size() > 100 || !fault.empty()));
      CHECK((first != quick.end() ? *first : "") == (other != careful.end() ? *other : ""));
      CHECK(report_on(capture, bus, catalog, false) == report_on(capture, bus, catalog, true));
    }
  }
}

}  // namespace
}  // namespace fieldlens::test
