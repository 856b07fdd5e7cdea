#include "support/analysis.hpp"

#include <functional>
#include <set>
#include <stdexcept>

#include "fieldlens/session/buses.hpp"

namespace fieldlens::test {
namespace {

/// Catch2 reports an exception as a failure, with its text.
template <class Value>
Value must(Result<Value> result) {
  if (!result) {
    throw std::runtime_error(result.error().message);
  }
  return std::move(*result);
}

std::string listed(const Strings& names) {
  std::string list;
  for (const std::string& name : names) {
    list += " " + name;
  }
  return list.empty() ? " none" : list;
}

struct Watcher final : Observer {
  /// None for every frame.
  std::optional<FrameNumber> only;
  std::function<void(const DecodedFrame&)> frame;
  std::function<void(std::string_view, const ParameterAccessed&)> parameter;
  std::function<void(const SignalChange&)> signal;

  bool wants_frame(FrameNumber number) const override {
    return frame && only.value_or(number) == number;
  }
  void on_frame(const DecodedFrame& decoded) override { frame(decoded); }
  void on_parameter(std::string_view device, const ParameterAccessed& access) override {
    if (parameter) {
      parameter(device, access);
    }
  }
  bool wants_signals() const override { return static_cast<bool>(signal); }
  void on_signal(const SignalChange& change) override { signal(change); }
};

}  // namespace

Analysis::Analysis(ByteView capture, const SessionOptions& options)
    : capture_(capture.begin(), capture.end()), session_(must(Session::open(options))) {
  must(session_.feed(capture));
  must(session_.finish());
  report_ = session_.report();
}

const DeviceReport& Analysis::device(std::string_view id) const {
  if (const DeviceReport* found = report_.device(id)) {
    return *found;
  }
  throw std::runtime_error(fmt::format("no device {}, but:{}", id, listed(device_ids())));
}

const RankedFinding& Analysis::finding(std::string_view code) const {
  if (const RankedFinding* found = report_.finding(code)) {
    return *found;
  }
  throw std::runtime_error(fmt::format("no finding {}, but:{}", code, listed(codes())));
}

Strings Analysis::device_ids() const {
  Strings ids;
  for (const DeviceReport& device : report_.devices) {
    ids.push_back(device.id);
  }
  return ids;
}

Strings Analysis::codes(Severity least) const {
  Strings codes;
  for (const Finding& finding : report_.findings) {
    if (finding.severity <= least) {
      codes.emplace_back(finding.code);
    }
  }
  return codes;
}

Strings Analysis::states(std::string_view device_id) const {
  const std::optional<DriveReport>& drive = device(device_id).drive;
  if (!drive) {
    throw std::runtime_error(fmt::format("{} is no drive", device_id));
  }
  Strings states;
  for (const StateSpan& span : drive->states) {
    states.push_back(fmt::format("{} {}", span.during.from.frame, to_string(span.state)));
  }
  return states;
}

std::vector<Analysis::Access> Analysis::parameters() const {
  std::vector<Access> accesses;
  Watcher watcher;
  watcher.parameter = [&](std::string_view device, const ParameterAccessed& access) {
    accesses.push_back({access, std::string(device)});
  };
  review(watcher);
  return accesses;
}

std::vector<double> Analysis::signal(std::string_view device_id, std::string_view name) const {
  std::vector<double> values;
  Watcher watcher;
  watcher.signal = [&](const SignalChange& change) {
    if (change.device == device_id && change.quantity.name == name) {
      values.push_back(change.value);
    }
  };
  review(watcher);
  return values;
}

std::string Analysis::field(FrameNumber frame, std::string_view name) const {
  std::string values;
  Watcher watcher;
  watcher.only = frame;
  watcher.frame = [&](const DecodedFrame& decoded) {
    for (const FieldNode& node : decoded.tree.nodes()) {
      if (node.field->name == name) {
        values += (values.empty() ? "" : ",") + node.value();
      }
    }
  };
  review(watcher);
  return values;
}

std::string Analysis::summary(FrameNumber frame) const {
  std::string summary;
  Watcher watcher;
  watcher.only = frame;
  watcher.frame = [&](const DecodedFrame& decoded) { summary = decoded.summary; };
  review(watcher);
  return summary;
}

Strings Analysis::unlisted_fields() const {
  std::set<const Field*> seen;
  Watcher watcher;
  watcher.frame = [&](const DecodedFrame& decoded) {
    for (const FieldNode& node : decoded.tree.nodes()) {
      seen.insert(node.field);
    }
  };
  review(watcher);
  Strings unlisted;
  const FieldList all = all_fields();
  for (const Field* field : seen) {
    if (std::none_of(all.begin(), all.end(),
                     [&](auto* known) { return known->name == field->name; })) {
      unlisted.emplace_back(field->name);
    }
  }
  return unlisted;
}

void Analysis::review(Observer& observer) const {
  Review review = session_.review(observer);
  review.feed(capture_);
  review.finish();
}

std::vector<FrameNumber> frames_of(const Finding& finding) {
  std::vector<FrameNumber> frames;
  frames.reserve(finding.evidence.size());
  for (const Evidence& evidence : finding.evidence) {
    frames.push_back(evidence.at.frame);
  }
  return frames;
}

}  // namespace fieldlens::test
