// The session, as web/src/engine/core.ts declares it. Numbers cross as doubles and answers as JSON.

#include "fieldlens/session/session.hpp"

#include <emscripten/bind.h>

#include "fieldlens/session/json.hpp"
#include "fieldlens/session/traces.hpp"

namespace fieldlens {
namespace {

using emscripten::val;

std::string message_of(const Result<>& result) {
  return result ? std::string() : result.error().message;
}

/// The JSON of some frames in a row.
class FramePage final : public Observer {
 public:
  FramePage(FrameNumber first, FrameNumber count, bool timed, bool with_fields)
      : next_(first), end_(first + count), timed_(timed), with_fields_(with_fields) {}

  bool wants_frame(FrameNumber frame) const override { return frame == next_ && frame < end_; }
  bool has_enough() const override { return next_ == end_; }
  void on_frame(const DecodedFrame& frame) override {
    rows_ += (rows_.empty() ? "" : ",") + to_json(frame, timed_, with_fields_);
    ++next_;
  }

  std::string json() const { return "[" + rows_ + "]"; }

 private:
  FrameNumber next_;
  FrameNumber end_;
  bool timed_;
  bool with_fields_;
  std::string rows_;
};

class BoundSession {
 public:
  explicit BoundSession(const std::string& /*options*/)
      : session_(std::move(*Session::open({.seekable = true}))) {}

  std::string feed(const val& bytes) { return message_of(session_.feed(copy_in(bytes))); }
  std::string finish() { return message_of(session_.finish()); }
  double frame_count() const { return static_cast<double>(session_.frames()); }
  std::string report() const { return to_json(session_.report()); }

  std::string locate(double first, double count) const {
    const Session::Slice slice = session_.locate(whole(first), whole(count));
    return fmt::format(R"({{"offset":{},"length":{}}})", slice.offset, slice.length);
  }

  std::string frames(double first, double count, bool with_fields, const val& slice) {
    FramePage page(whole(first), whole(count), session_.has_time_stamps(), with_fields);
    session_.review_slice(whole(first), copy_in(slice), page);
    return page.json();
  }

  void begin_trace() {
    traces_ = Traces();
    tracing_ = session_.review(traces_);
  }
  void feed_trace(const val& bytes) { tracing_->feed(copy_in(bytes)); }
  void finish_trace() {
    tracing_->finish();
    tracing_.reset();
  }
  std::string signals(const std::string& device) const {
    return to_json(traces_.of(device), session_.has_time_stamps());
  }

 private:
  static FrameNumber whole(double number) {
    return number > 0 ? static_cast<FrameNumber>(number) : 0;
  }

  /// Valid until the next call.
  ByteView copy_in(const val& bytes) {
    buffer_.resize(bytes["length"].as<std::size_t>());
    val(emscripten::typed_memory_view(buffer_.size(), buffer_.data())).call<void>("set", bytes);
    return buffer_;
  }

  Session session_;
  Bytes buffer_;
  Traces traces_;
  std::optional<Review> tracing_;
};

}  // namespace

EMSCRIPTEN_BINDINGS(session) {
  emscripten::class_<BoundSession>("Session")
      .constructor<std::string>()
      .function("feed", &BoundSession::feed)
      .function("finish", &BoundSession::finish)
      .function("frameCount", &BoundSession::frame_count)
      .function("report", &BoundSession::report)
      .function("locate", &BoundSession::locate)
      .function("frames", &BoundSession::frames)
      .function("beginTrace", &BoundSession::begin_trace)
      .function("feedTrace", &BoundSession::feed_trace)
      .function("finishTrace", &BoundSession::finish_trace)
      .function("signals", &BoundSession::signals);
}

}  // namespace fieldlens
