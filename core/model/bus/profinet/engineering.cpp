#include "fieldlens/model/bus/profinet/engineering.hpp"

#include "fieldlens/model/bus/profinet/connect_check.hpp"
#include "fieldlens/model/bus/profinet/cyclic_link.hpp"
#include "fieldlens/model/bus/profinet/rpc.hpp"

namespace fieldlens::model::profinet {
namespace {

/// A submodule without data counts as an input.
bool provides(const Submodule& submodule, Direction direction) {
  return submodule.size(direction) > 0 ||
         (direction == Direction::input && submodule.output_size == 0);
}

pn::Iocr plan_stream(const Assembly& assembly, pn::IocrType type, Duration cycle) {
  constexpr std::uint16_t one_millisecond = 32;
  constexpr std::uint16_t most_reduction = 512;
  constexpr std::uint16_t missed_cycles = 3;
  pn::Iocr iocr{.type = type,
                .reference = static_cast<std::uint16_t>(type),
                .rt_class = 2,
                .frame_id = pn::frame_id::undecided,
                .send_clock_factor = one_millisecond,
                .reduction_ratio = 1,
                .watchdog_factor = missed_cycles,
                .data_hold_factor = missed_cycles};
  while (iocr.cycle() < cycle && iocr.reduction_ratio < most_reduction) {
    iocr.reduction_ratio = static_cast<std::uint16_t>(2 * iocr.reduction_ratio);
  }
  const Direction direction = direction_of(iocr);
  const Direction opposite = direction == Direction::input ? Direction::output : Direction::input;
  std::uint16_t offset = 0;
  for (const Submodule& submodule : assembly.submodules) {
    if (provides(submodule, direction)) {
      iocr.data_objects.push_back({submodule.address, offset});
      offset = static_cast<std::uint16_t>(offset + submodule.size(direction) + 1);
    }
    if (provides(submodule, opposite)) {
      iocr.consumer_statuses.push_back({submodule.address, offset++});
    }
  }
  iocr.data_length = std::max(offset, least_data_length);
  return iocr;
}

}  // namespace

pn::ConnectRequest plan_connection(const Assembly& assembly, Duration cycle,
                                   const MacAddress& controller, std::uint8_t node,
                                   std::uint16_t session) {
  constexpr pn::ProductId placeholder_product{0xFFF0, 0xFFF0};
  pn::ConnectRequest request{
      .type = ar_type::controller,
      .ar = {0x1E, node, 0, 0, 0, 0, 0x10, 0x00, 0x80, node},
      .session_key = session,
      .controller_mac = controller,
      .controller_object = object_uuid(placeholder_product),
      .activity_timeout = std::chrono::seconds(20),
      .controller_name = "controller",
      .alarms = pn::AlarmRelation{std::chrono::milliseconds(100), 3, node},
      .iocrs = {plan_stream(assembly, pn::IocrType::input, cycle),
                plan_stream(assembly, pn::IocrType::output, cycle)},
      .submodules = {assembly.submodules.begin(), assembly.submodules.end()}};
  store(std::span(request.ar).subspan(2, 2), session, ByteOrder::big);
  std::copy(controller.begin(), controller.end(), request.ar.end() - controller.size());
  request.iocrs.front().frame_id = static_cast<std::uint16_t>(first_frame_id + node);
  return request;
}

}  // namespace fieldlens::model::profinet
