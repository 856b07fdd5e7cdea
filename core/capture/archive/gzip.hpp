#pragma once

#include "fieldlens/capture/archive/inflater.hpp"
#include "fieldlens/capture/format_finder.hpp"

namespace fieldlens::capture {

/// gzip (RFC 1952) around any other format. Several members in a row are one file.
class GzipReader final : public FormatReader {
 public:
  static bool recognises(ByteView head);

  explicit GzipReader(Setting inside) : content_(std::move(inside)) {}

  void feed(ByteView chunk, Output& out) override;
  void finish(Output& out) override;
  std::string_view content_format() const override { return content_.content_format(); }
  std::optional<Error> refusal() const override;

 private:
  enum class Part : std::uint8_t { header, data, trailer, nothing_more };

  void read_header(ByteView& chunk);
  void read_data(ByteView& chunk, Output& out);
  void read_trailer(ByteView& chunk, Output& out);

  FormatFinder content_;
  Part part_ = Part::header;
  Bytes gathered_;
  Inflater inflater_;
  std::uint32_t crc_ = 0;
  std::uint64_t unpacked_ = 0;
  /// Why the content ends early.
  std::string failure_;
};

}  // namespace fieldlens::capture
