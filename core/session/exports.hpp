#pragma once

#include "fieldlens/capture/pcapng_writer.hpp"
#include "fieldlens/session/observer.hpp"

// Observers that turn a review into a file, handed over piece by piece.

namespace fieldlens {

/// Which frames go into an excerpt.
struct Cut {
  FrameNumber first = 1;
  FrameNumber last = UINT64_MAX;
  bool fieldbus_only = false;
};

/// A part of the capture as pcapng.
class Excerpt final : public Observer {
 public:
  Excerpt(const Cut& cut, PcapngWriter::Receiver receive)
      : cut_(cut), writer_(std::move(receive)) {}

  void on_moment(Moment at) override { passed_ = at.frame; }
  bool has_enough() const override { return passed_ >= cut_.last; }
  bool wants_frame(FrameNumber frame) const override {
    return frame >= cut_.first && frame <= cut_.last;
  }
  void on_frame(const DecodedFrame& frame) override;
  void on_interface(std::uint32_t interface, std::string_view name) override;

 private:
  Cut cut_;
  PcapngWriter writer_;
  FrameNumber passed_ = 0;
};

/// The changes of signals or the parameter accesses, as a table that is safe in a spreadsheet.
class CsvExport final : public Observer {
 public:
  enum class Table : std::uint8_t { signals, parameters };

  CsvExport(Table table, bool timed, PcapngWriter::Receiver receive);

  bool wants_signals() const override { return table_ == Table::signals; }
  void on_signal(const SignalChange& change) override;
  void on_parameter(std::string_view device, const ParameterAccessed& access) override;

 private:
  void write_line(std::string_view line);

  Table table_;
  bool timed_;
  PcapngWriter::Receiver receive_;
};

}  // namespace fieldlens
