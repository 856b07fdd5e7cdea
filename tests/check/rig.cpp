#include "check/rig.hpp"

#include <cmath>

#include "fieldlens/wire/writer.hpp"

namespace fieldlens::test {
namespace {

std::shared_ptr<const Layout> layout_with(Role word, Role speed, Role mode) {
  const auto signal = [](Role role, std::uint32_t offset, std::uint32_t bits) {
    const NumberType type = offset == 0 ? NumberType::unsigned_integer : NumberType::signed_integer;
    return Signal{{std::string(to_string(role)), role, 0, type}, offset, bits};
  };
  return std::make_shared<Layout>(
      Layout{Origin::wire, {signal(word, 0, 16), signal(speed, 16, 16), signal(mode, 32, 8)}});
}

}  // namespace

Rig::Rig(std::string_view profile) : profile_(profile) {
  capture_.timed = true;
  recorder_.on(DeviceIdentified{.identity = {.address = "1"}});
  if (!profile.empty()) {
    recorder_.on(DeviceIdentified{.identity = {.profile = ProfileClaim{profile_}}});
    recorder_.on(LayoutLearned{
        {}, 0, 0, layout_with(Role::control_word, Role::speed_reference, Role::mode)});
    recorder_.on(LayoutLearned{
        {}, 0, 1, layout_with(Role::status_word, Role::speed_actual, Role::mode_display)});
  }
}

Moment Rig::next_frame() {
  ++now_.frame;
  capture_.add(Frame{now_});
  recorder_.begin_frame(now_);
  recorder_.frame_concerns(0);
  recorder_.end_frame({});
  return now_;
}

void Rig::foreign_frame() {
  ++now_.frame;
  capture_.add(Frame{now_});
}

FrameNumber Rig::run(double seconds, Words words, std::string_view ignored_because) {
  static constexpr std::array<std::string_view, 1> profiles{"cia402"};
  const WordConventions conventions{profiles, ByteOrder::little, false};
  const Bytes outputs = Writer().le16(words.control).le16(words.reference).u8(words.mode).take();
  const Bytes inputs = Writer().le16(words.status).le16(words.actual).u8(words.mode_display).take();
  const FrameNumber first = now_.frame + 1;
  for (long left = std::lround(seconds / fieldlens::seconds(cycle)); left > 0; --left) {
    recorder_.on(
        ProcessData{next_frame(), 0, 0, Direction::output, outputs, conventions, ignored_because});
    recorder_.on(ProcessData{next_frame(), 0, 1, Direction::input, inputs, conventions});
    now_.time += cycle;
  }
  return first;
}

void Rig::start() {
  const bool cia402 = profile_ != "profidrive";
  const auto word = [&](int cia, int profidrive) {
    return static_cast<std::uint16_t>(cia402 ? cia : profidrive);
  };
  run(0.05, {0, 0x0250});
  run(0.05, {word(0x06, 0x047E), 0x0231});
  run(0.05, {word(0x07, 0x0477), 0x0233});
  run(0.5, {word(0x0F, 0x047F), 0x0237, 1000, 1000});
}

void Rig::wait(double seconds) {
  now_.time += Duration(std::llround(seconds * 1e9));
}

void Rig::link(LinkState state, bool commanded) {
  recorder_.on(LinkChanged{next_frame(), 0, state, to_string(state), commanded});
}

void Rig::timing(Duration silence_borne) {
  recorder_.on(
      TimingLearned{next_frame(), 0, std::nullopt, Direction::output, cycle, silence_borne});
}

std::vector<RankedFinding> Rig::findings() const {
  const std::vector<Drive> found = drives();
  const NetworkRecord& network = recorder_.record();
  const std::array subjects{Subject{"rig/1", "Drive", network.devices.data(), &network,
                                    found.empty() ? nullptr : found.data()}};
  return diagnose(subjects, std::array{&network}, capture_);
}

Strings Rig::verdicts() const {
  Strings verdicts;
  for (const RankedFinding& finding : findings()) {
    verdicts.push_back(fmt::format("{}{} {}", finding.cause ? "> " : "",
                                   to_string(finding.severity), finding.code));
  }
  return verdicts;
}

}  // namespace fieldlens::test
