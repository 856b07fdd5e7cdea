#pragma once

#include "fieldlens/profile/profidrive/parameters.hpp"

namespace fieldlens::profidrive {
namespace field {

inline constexpr auto order_names = std::to_array<NamedValue>({
    {0, "No order"},
    {1, "Read value"},
    {2, "Write word"},
    {3, "Write double word"},
    {4, "Read description"},
    {5, "Write description"},
    {6, "Read array element"},
    {7, "Write array word"},
    {8, "Write array double word"},
    {9, "Read number of elements"},
    {11, "Write array double word, other storage"},
    {12, "Write array word, other storage"},
    {13, "Write double word, other storage"},
    {14, "Write word, other storage"},
});

inline constexpr auto answer_names = std::to_array<NamedValue>({
    {0, "No answer"},
    {1, "Word"},
    {2, "Double word"},
    {3, "Description"},
    {4, "Array word"},
    {5, "Array double word"},
    {6, "Number of elements"},
    {7, "Refused"},
    {8, "No right to change parameters"},
    {9, "Spontaneous word"},
    {10, "Spontaneous double word"},
});

inline constexpr Field pkw{"profidrive.pkw", "Parameter channel (PKW)", Format::group};
inline constexpr Field pke{"profidrive.pkw.pke", "Identifier (PKE)", Format::hex};
inline constexpr Field pkw_order = bits_field("profidrive.pkw.order", "Order", 0xF000, order_names);
inline constexpr Field pkw_answer =
    bits_field("profidrive.pkw.answer", "Answer", 0xF000, answer_names);
inline constexpr Field pkw_pnu = bits_field("profidrive.pkw.pnu", "Parameter number", 0x07FF);
inline constexpr Field pkw_subindex{"profidrive.pkw.subindex", "Subindex"};
inline constexpr Field pkw_page{"profidrive.pkw.page", "Page", Format::hex};
inline constexpr Field pkw_value{"profidrive.pkw.value", "Value (PWE)"};
inline constexpr Field pkw_error{"profidrive.pkw.error", "Error", Format::decimal, error_names};

inline constexpr auto request_names = std::to_array<NamedValue>({
    {0x01, "Read"},
    {0x02, "Write"},
    {0x42, "Write and save"},
});

inline constexpr auto response_names = std::to_array<NamedValue>({
    {0x01, "Read"},
    {0x02, "Written"},
    {0x42, "Written and saved"},
    {0x80, "Service not supported"},
    {0x81, "Read refused"},
    {0x82, "Write refused"},
    {0xC2, "Write and save refused"},
});

inline constexpr auto attribute_names = std::to_array<NamedValue>({
    {0x10, "Value"},
    {0x20, "Description"},
    {0x30, "Text"},
});

inline constexpr auto format_names = std::to_array<NamedValue>({
    {0x01, "Boolean"},
    {0x02, "Integer8"},
    {0x03, "Integer16"},
    {0x04, "Integer32"},
    {0x05, "Unsigned8"},
    {0x06, "Unsigned16"},
    {0x07, "Unsigned32"},
    {0x08, "Floating point"},
    {0x09, "Visible string"},
    {0x0A, "Octet string"},
    {0x40, "Zero"},
    {0x41, "Byte"},
    {0x42, "Word"},
    {0x43, "Double word"},
    {0x44, "Error"},
});

// Wireshark knows base-mode access only on PROFINET. Its names serve on PROFIBUS too.
inline constexpr Field request{"profidrive.request", "PROFIdrive parameter request", Format::group};
inline constexpr Field response{"profidrive.response", "PROFIdrive parameter response",
                                Format::group};
inline constexpr Field address{"profidrive.address", "Parameter", Format::group};
inline constexpr Field values{"profidrive.values", "Values", Format::group};
inline constexpr Field reference{"pn_io.profidrive.parameter.request_reference",
                                 "Request reference", Format::hex};
inline constexpr Field request_id{"pn_io.profidrive.parameter.request_id", "Request", Format::hex,
                                  request_names};
inline constexpr Field response_id{"pn_io.profidrive.parameter.response_id", "Response",
                                   Format::hex, response_names};
inline constexpr Field drive_object{"pn_io.profidrive.parameter.do", "Drive object"};
inline constexpr Field parameter_count{"pn_io.profidrive.parameter.no_of_parameters",
                                       "Number of parameters"};
inline constexpr Field attribute{"pn_io.profidrive.parameter.attribute", "Attribute", Format::hex,
                                 attribute_names};
inline constexpr Field element_count{"pn_io.profidrive.parameter.no_of_elems",
                                     "Number of elements"};
inline constexpr Field number{"pn_io.profidrive.parameter.number", "Parameter number"};
inline constexpr Field subindex{"pn_io.profidrive.parameter.index", "Subindex"};
inline constexpr Field format{"pn_io.profidrive.parameter.format", "Format", Format::hex,
                              format_names};
inline constexpr Field value_count{"pn_io.profidrive.parameter.no_of_values", "Number of values"};
inline constexpr Field byte_value{"pn_io.profidrive.parameter.value_b", "Value", Format::hex};
inline constexpr Field word_value{"pn_io.profidrive.parameter.value_w", "Value", Format::hex};
inline constexpr Field double_word_value{"pn_io.profidrive.parameter.value_dw", "Value",
                                         Format::hex};
inline constexpr Field text_value{"pn_io.profidrive.parameter.value_str", "Value", Format::text};
inline constexpr Field other_value{"profidrive.value", "Value", Format::bytes};
inline constexpr Field error{"pn_io.profidrive.parameter.error_num", "Error", Format::hex,
                             error_names};
inline constexpr Field error_subindex{"pn_io.profidrive.parameter.error_subindex",
                                      "Subindex of the error"};

}  // namespace field

/// For the `Bus::fields` of each bus that carries PROFIdrive.
inline constexpr auto fields = std::to_array<const Field*>({
    &field::pkw,
    &field::pke,
    &field::pkw_order,
    &field::pkw_answer,
    &field::pkw_pnu,
    &field::pkw_subindex,
    &field::pkw_page,
    &field::pkw_value,
    &field::pkw_error,
    &field::request,
    &field::response,
    &field::address,
    &field::values,
    &field::reference,
    &field::request_id,
    &field::response_id,
    &field::drive_object,
    &field::parameter_count,
    &field::attribute,
    &field::element_count,
    &field::number,
    &field::subindex,
    &field::format,
    &field::value_count,
    &field::byte_value,
    &field::word_value,
    &field::double_word_value,
    &field::text_value,
    &field::other_value,
    &field::error,
    &field::error_subindex,
});

}  // namespace fieldlens::profidrive
