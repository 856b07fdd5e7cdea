#pragma once

#include "fieldlens/bus/cip/names.hpp"
#include "fieldlens/bus/cip/status.hpp"

namespace fieldlens::cip::field {

inline constexpr auto direction_names =
    std::to_array<NamedValue>({{0, "Request"}, {1, "Response"}});
inline constexpr auto connection_type_names =
    std::to_array<NamedValue>({{0, "Null"}, {1, "Multicast"}, {2, "Point to point"}});
inline constexpr auto priority_names =
    std::to_array<NamedValue>({{0, "Low"}, {1, "High"}, {2, "Scheduled"}, {3, "Urgent"}});
inline constexpr auto trigger_names =
    std::to_array<NamedValue>({{0, "Cyclic"}, {1, "Change of state"}, {2, "Application"}});
inline constexpr auto multiplier_names = std::to_array<NamedValue>({{0, "×4"},
                                                                    {1, "×8"},
                                                                    {2, "×16"},
                                                                    {3, "×32"},
                                                                    {4, "×64"},
                                                                    {5, "×128"},
                                                                    {6, "×256"},
                                                                    {7, "×512"}});

inline constexpr Field message{"cip", "CIP", Format::group};
inline constexpr Field service{"cip.service", "Service", Format::hex};
inline constexpr Field response = bits_field("cip.rr", "Direction", 0x80, direction_names);
inline constexpr Field service_code{"cip.sc", "Service code", Format::hex, common_service_names,
                                    0x7F};
inline constexpr Field path_size{"cip.request_path_size", "Path size in words"};
inline constexpr Field general_status{"cip.genstat", "General status", Format::hex,
                                      general_status_names};
inline constexpr Field additional_size{"cip.addstat_size", "Additional status size in words"};
inline constexpr Field additional_status{"cip.addstat", "Additional status", Format::hex};
inline constexpr Field extended_status{"cip.cm.ext_status", "Extended status", Format::hex,
                                       extended_status_names};
inline constexpr Field data{"cip.data", "Data", Format::bytes};
inline constexpr Field answers{"cip.response_to", "Answers", Format::text};
inline constexpr Field service_count{"cip.msp.num_services", "Number of services"};
inline constexpr Field service_offset{"cip.msp.offset", "Service offset"};
inline constexpr Field get_count{"cip.getlist.attr_count", "Attribute count"};
inline constexpr Field set_count{"cip.setlist.attr_count", "Attribute count"};

inline constexpr Field path{"cip.path", "Path", Format::group};
inline constexpr Field segment{"cip.path_segment", "Path segment", Format::hex};
inline constexpr Field class_id{"cip.class", "Class", Format::hex, class_names};
inline constexpr Field instance{"cip.instance", "Instance"};
inline constexpr Field member{"cip.member", "Member"};
inline constexpr Field connection_point{"cip.connpoint", "Connection point"};
inline constexpr Field attribute{"cip.attribute", "Attribute"};
inline constexpr Field service_id{"cip.serviceid", "Service ID", Format::hex};
inline constexpr Field extended_logical{"cip.extlogical", "Extended logical value"};
inline constexpr Field port = bits_field("cip.port", "Port", 0x0F);
inline constexpr Field link_address{"cip.linkaddress.byte", "Link address"};
inline constexpr Field link_address_text{"cip.linkaddress.string", "Link address", Format::text};
inline constexpr Field symbol{"cip.symbol", "Symbol", Format::text};
inline constexpr Field segment_data{"cip.data_segment.data", "Segment data", Format::bytes};
inline constexpr Field key_format{"cip.ekey.format", "Key format", Format::hex};
inline constexpr Field key_vendor{"cip.ekey.vendor", "Vendor ID", Format::hex};
inline constexpr Field key_device_type{"cip.ekey.devtype", "Device type", Format::hex,
                                       device_type_names};
inline constexpr Field key_product{"cip.ekey.product_code", "Product code", Format::hex};
inline constexpr Field key_compatibility{"cip.ekey.compatibility", "Compatibility", Format::hex};
inline constexpr Field key_compatible =
    flag_field("cip.ekey.comp_bit", "A compatible device will do", 0x80);
inline constexpr Field key_major = bits_field("cip.ekey.major_rev", "Major revision", 0x7F);
inline constexpr Field key_minor{"cip.ekey.minor_rev", "Minor revision"};
inline constexpr Field key_serial{"cip.ekey.serial_number", "Serial number", Format::hex};

inline constexpr Field tick{"cip.cm.priority_tick", "Priority and tick time", Format::hex};
inline constexpr Field tick_time = bits_field("cip.cm.tick_time", "Tick time exponent", 0x0F);
inline constexpr Field timeout_ticks{"cip.cm.timeout_tick", "Time-out ticks"};
inline constexpr Field embedded_size{"cip.cm.msg_req_size", "Embedded request size"};
inline constexpr Field route_size{"cip.cm.route_path_size", "Route size in words"};
inline constexpr Field output_id{"cip.cm.ot_connid", "O→T connection ID", Format::hex};
inline constexpr Field input_id{"cip.cm.to_connid", "T→O connection ID", Format::hex};
inline constexpr Field connection_serial{"cip.cm.conn_serial_num", "Connection serial number",
                                         Format::hex};
inline constexpr Field originator_vendor{"cip.cm.vendor", "Originator vendor ID", Format::hex};
inline constexpr Field originator_serial{"cip.cm.orig_serial_num", "Originator serial number",
                                         Format::hex};
inline constexpr Field multiplier{"cip.cm.timeout_multiplier", "Timeout multiplier",
                                  Format::decimal, multiplier_names};
inline constexpr Field output_rpi{"cip.cm.otrpi", "O→T RPI in µs"};
inline constexpr Field input_rpi{"cip.cm.torpi", "T→O RPI in µs"};
inline constexpr Field output_api{"cip.cm.otapi", "O→T actual interval in µs"};
inline constexpr Field input_api{"cip.cm.toapi", "T→O actual interval in µs"};
inline constexpr Field output_parameters{"cip.cm.ot_net_params", "O→T parameters", Format::hex};
inline constexpr Field input_parameters{"cip.cm.to_net_params", "T→O parameters", Format::hex};
inline constexpr Field redundant_owner = flag_field("cip.cm.fwo.owner", "Redundant owner", 0x8000);
inline constexpr Field connection_type =
    bits_field("cip.cm.fwo.type", "Connection type", 0x6000, connection_type_names);
inline constexpr Field priority = bits_field("cip.cm.fwo.prio", "Priority", 0x0C00, priority_names);
inline constexpr Field variable_size = flag_field("cip.cm.fwo.f_v", "Variable size", 0x0200);
/// Nine bits in a Forward Open, sixteen in a large one.
inline constexpr Field connection_size =
    bits_field("cip.cm.fwo.consize", "Connection size", 0xFFFF);
inline constexpr Field transport{"cip.cm.transport_type_trigger", "Transport", Format::hex};
inline constexpr Field transport_server = flag_field("cip.cm.fwo.dir", "Server", 0x80);
inline constexpr Field trigger = bits_field("cip.cm.fwo.trigger", "Trigger", 0x70, trigger_names);
inline constexpr Field transport_class = bits_field("cip.cm.fwo.transport", "Class", 0x0F);
inline constexpr Field connection_path_size{"cip.cm.connpath_size",
                                            "Connection path size in words"};
inline constexpr Field application_size{"cip.cm.app_reply_size", "Application reply size in words"};
inline constexpr Field application_reply{"cip.cm.app_reply_data", "Application reply",
                                         Format::bytes};

inline constexpr Field vendor{"cip.id.vendor_id", "Vendor ID", Format::hex};
inline constexpr Field device_type{"cip.id.device_type", "Device type", Format::hex,
                                   device_type_names};
inline constexpr Field product_code{"cip.id.product_code", "Product code"};
inline constexpr Field revision{"cip.id.revision", "Revision", Format::hex};
inline constexpr Field device_status{"cip.id.status", "Status", Format::hex};
inline constexpr Field serial_number{"cip.id.serial_number", "Serial number", Format::hex};
inline constexpr Field product_name{"cip.id.product_name", "Product name", Format::text};
inline constexpr Field owned = flag_field("cip.id.owned", "Owned", 0x0001);
inline constexpr Field configured = flag_field("cip.id.conf", "Configured", 0x0004);
inline constexpr Field minor_recoverable =
    flag_field("cip.id.minor_fault1", "Minor recoverable fault", 0x0100);
inline constexpr Field minor_unrecoverable =
    flag_field("cip.id.minor_fault2", "Minor unrecoverable fault", 0x0200);
inline constexpr Field major_recoverable =
    flag_field("cip.id.major_fault1", "Major recoverable fault", 0x0400);
inline constexpr Field major_unrecoverable =
    flag_field("cip.id.major_fault2", "Major unrecoverable fault", 0x0800);

inline constexpr auto all = std::to_array<const Field*>({&message,
                                                         &service,
                                                         &response,
                                                         &service_code,
                                                         &path_size,
                                                         &general_status,
                                                         &additional_size,
                                                         &additional_status,
                                                         &extended_status,
                                                         &data,
                                                         &answers,
                                                         &service_count,
                                                         &service_offset,
                                                         &get_count,
                                                         &set_count,
                                                         &path,
                                                         &segment,
                                                         &class_id,
                                                         &instance,
                                                         &member,
                                                         &connection_point,
                                                         &attribute,
                                                         &service_id,
                                                         &extended_logical,
                                                         &port,
                                                         &link_address,
                                                         &link_address_text,
                                                         &symbol,
                                                         &segment_data,
                                                         &key_format,
                                                         &key_vendor,
                                                         &key_device_type,
                                                         &key_product,
                                                         &key_compatibility,
                                                         &key_compatible,
                                                         &key_major,
                                                         &key_minor,
                                                         &key_serial,
                                                         &tick,
                                                         &tick_time,
                                                         &timeout_ticks,
                                                         &embedded_size,
                                                         &route_size,
                                                         &output_id,
                                                         &input_id,
                                                         &connection_serial,
                                                         &originator_vendor,
                                                         &originator_serial,
                                                         &multiplier,
                                                         &output_rpi,
                                                         &input_rpi,
                                                         &output_api,
                                                         &input_api,
                                                         &output_parameters,
                                                         &input_parameters,
                                                         &redundant_owner,
                                                         &connection_type,
                                                         &priority,
                                                         &variable_size,
                                                         &connection_size,
                                                         &transport,
                                                         &transport_server,
                                                         &trigger,
                                                         &transport_class,
                                                         &connection_path_size,
                                                         &application_size,
                                                         &application_reply,
                                                         &vendor,
                                                         &device_type,
                                                         &product_code,
                                                         &revision,
                                                         &device_status,
                                                         &serial_number,
                                                         &product_name,
                                                         &owned,
                                                         &configured,
                                                         &minor_recoverable,
                                                         &minor_unrecoverable,
                                                         &major_recoverable,
                                                         &major_unrecoverable});

}  // namespace fieldlens::cip::field
