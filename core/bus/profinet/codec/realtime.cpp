#include "fieldlens/bus/profinet/codec/realtime.hpp"

#include <array>

namespace fieldlens::profinet {
namespace {

/// Cyclic frames come first: they are nearly all there is.
constexpr auto frame_classes = std::to_array<FrameClass>({
    {0x8000, 0xBFFF, FrameKind::cyclic, "RT class 1"},
    {0xC000, 0xFBFF, FrameKind::cyclic, "RT class 1 (legacy)"},
    {0x0100, 0x0FFF, FrameKind::cyclic, "RT class 3"},
    {0x1000, 0x7FFF, FrameKind::cyclic, "RT stream"},
    {0x0000, 0x00FF, FrameKind::ptcp, "sync"},
    {0xFC01, 0xFC01, FrameKind::alarm, "high priority"},
    {0xFE01, 0xFE01, FrameKind::alarm, "low priority"},
    {0xFE02, 0xFE02, FrameKind::rsi, "RSI"},
    {0xFEFC, 0xFEFF, FrameKind::dcp, "DCP"},
    {0xFF00, 0xFF1F, FrameKind::ptcp, "announce"},
    {0xFF20, 0xFF3F, FrameKind::ptcp, "follow-up"},
    {0xFF40, 0xFF40, FrameKind::ptcp, "delay request"},
    {0xFF41, 0xFF41, FrameKind::ptcp, "delay response, to be followed up"},
    {0xFF42, 0xFF42, FrameKind::ptcp, "delay follow-up"},
    {0xFF43, 0xFF43, FrameKind::ptcp, "delay response"},
    {0xFF80, 0xFF8F, FrameKind::fragment, "fragment"},
});
constexpr FrameClass reserved_class{0, 0xFFFF, FrameKind::reserved, "reserved"};

constexpr auto ioxs_values = std::to_array<NamedValue>({
    {0x00, "Bad, found by the subslot"},
    {0x20, "Bad, found by the slot"},
    {0x40, "Bad, found by the device"},
    {0x60, "Bad, found by the controller"},
    {0x80, "Good"},
});
constexpr auto rsi_types = std::to_array<NamedValue>(
    {{1, "data"}, {3, "acknowledgement"}, {4, "error"}, {5, "request"}, {6, "response"}});
constexpr auto mrp_types = std::to_array<NamedValue>({
    {2, "ring test"},
    {3, "topology change"},
    {4, "link down"},
    {5, "link up"},
    {6, "interconnection test"},
    {7, "interconnection topology change"},
    {8, "interconnection link down"},
    {9, "interconnection link up"},
    {10, "interconnection status poll"},
    {127, "option"},
});

namespace rt_field {
constexpr Field id{"pn_rt.frame_id", "Frame ID", Format::hex};
constexpr Field counter{"pn_rt.cycle_counter", "Cycle counter"};
constexpr Field status{"pn_rt.ds", "Data status", Format::hex};
constexpr Field primary = flag_field("pn_rt.ds_primary", "Primary", data_status::primary);
constexpr Field valid = flag_field("pn_rt.ds_valid", "Data valid", data_status::valid);
constexpr Field run = flag_field("pn_rt.ds_operate", "Provider in RUN", data_status::run);
constexpr Field ok = flag_field("pn_rt.ds_ok", "Station without problem", data_status::station_ok);
constexpr Field transfer{"pn_rt.transfer_status", "Transfer status"};
constexpr Field iops{"pn_io.iops", "IOPS", Format::hex, ioxs_values};
constexpr Field iocs{"pn_io.ioxs", "IOCS", Format::hex, ioxs_values};
constexpr Field ptcp_sequence{"pn_ptcp.sequence_id", "Sequence"};
constexpr Field rsi_destination{"pn_rsi.dst_srv_access_point", "Destination", Format::hex};
constexpr Field rsi_source{"pn_rsi.src_srv_access_point", "Source", Format::hex};
constexpr Field rsi_pdu{"pn_rsi.pdu_type", "Type and version", Format::hex};
constexpr Field rsi_type = bits_field("pn_rsi.pdu_type.type", "Type", 0x0F, rsi_types);
constexpr Field piece_length{"pn_rt.frag_data_length", "Length in units of 8 bytes"};
constexpr Field piece_status{"pn_rt.frag_status", "Fragment status", Format::hex};
constexpr Field piece_number = bits_field("pn_rt.frag_status.fragment_number", "Number", 0x3F);
constexpr Field piece_more = flag_field("pn_rt.frag_status.more_follows", "More follow", 0x80);
constexpr Field mrp{"pn_mrp", "Media Redundancy Protocol", Format::group};
constexpr Field mrp_version{"pn_mrp.version", "Version"};
constexpr Field mrp_type{"pn_mrp.type", "Type", Format::hex, mrp_types};
}  // namespace rt_field

}  // namespace

const FrameClass& classify_frame(std::uint16_t id) {
  for (const FrameClass& known : frame_classes) {
    if (id >= known.first_id && id <= known.last_id) {
      return known;
    }
  }
  return reserved_class;
}

std::uint16_t read_frame_id(Reader& in) {
  return in.be16(rt_field::id);
}

CyclicStatus read_cyclic_status(Reader& in) {
  CyclicStatus status{.cycle_counter = in.be16(rt_field::counter),
                      .data_status = in.u8(rt_field::status)};
  if (in.recording()) {
    for (const Field* bit : {&rt_field::primary, &rt_field::valid, &rt_field::run, &rt_field::ok}) {
      in.flag(*bit, status.data_status);
    }
  }
  status.transfer_status = in.u8(rt_field::transfer);
  return status;
}

std::uint8_t read_provider_status(Reader& in) {
  return in.u8(rt_field::iops);
}

std::uint8_t read_consumer_status(Reader& in) {
  return in.u8(rt_field::iocs);
}

void read_ptcp(Reader& in, const FrameClass& frame_class) {
  constexpr std::size_t before_sequence = 12;
  in.skip(before_sequence);
  in.summarise("PTCP {}, sequence {}", frame_class.name, in.be16(rt_field::ptcp_sequence));
  in.remainder(field::payload);
}

void read_rsi(Reader& in) {
  in.be16(rt_field::rsi_destination);
  in.be16(rt_field::rsi_source);
  const std::uint32_t type = in.bits(rt_field::rsi_type, in.u8(rt_field::rsi_pdu));
  in.summarise("RSI {}", name_of(rsi_types, type, "message"));
  in.remainder(field::payload);
}

void read_frame_fragment(Reader& in) {
  in.u8(rt_field::piece_length);
  const std::uint8_t status = in.u8(rt_field::piece_status);
  const std::uint32_t number = in.bits(rt_field::piece_number, status);
  const bool more = in.flag(rt_field::piece_more, status);
  in.summarise("Fragment {} of a frame cut to fit the send cycle{}", number, more ? "" : ", last");
  in.remainder(field::payload);
}

void read_mrp(Reader& in) {
  const auto group = in.group(rt_field::mrp);
  in.be16(rt_field::mrp_version);
  in.summarise("MRP {}", name_of(mrp_types, in.u8(rt_field::mrp_type), "message"));
  in.remainder(field::payload);
}

FieldList realtime_fields() {
  using namespace rt_field;
  static constexpr std::array all{&field::realtime,
                                  &field::payload,
                                  &field::data_object,
                                  &field::consumer_object,
                                  &field::io_data,
                                  &id,
                                  &counter,
                                  &status,
                                  &primary,
                                  &valid,
                                  &run,
                                  &ok,
                                  &transfer,
                                  &iops,
                                  &iocs,
                                  &ptcp_sequence,
                                  &rsi_destination,
                                  &rsi_source,
                                  &rsi_pdu,
                                  &rsi_type,
                                  &piece_length,
                                  &piece_status,
                                  &piece_number,
                                  &piece_more,
                                  &mrp,
                                  &mrp_version,
                                  &mrp_type};
  return all;
}

}  // namespace fieldlens::profinet
