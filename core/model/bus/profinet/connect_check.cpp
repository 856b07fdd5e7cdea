#include "fieldlens/model/bus/profinet/connect_check.hpp"

#include "fieldlens/model/bus/profinet/cyclic_link.hpp"

namespace fieldlens::model::profinet {
namespace {

/// A cause names the faulty block, and the field by its place in it.
namespace faulty {
constexpr std::uint32_t type_of_ar = 0x81'01'04;
constexpr std::uint32_t ar_uuid = 0x81'01'05;
constexpr std::uint32_t controller_mac = 0x81'01'07;
constexpr std::uint32_t activity_timeout = 0x81'01'0A;
constexpr std::uint32_t iocr_properties = 0x81'02'07;
constexpr std::uint32_t data_length = 0x81'02'08;
constexpr std::uint32_t frame_id = 0x81'02'09;
constexpr std::uint32_t send_clock = 0x81'02'0A;
constexpr std::uint32_t reduction_ratio = 0x81'02'0B;
constexpr std::uint32_t data_hold_factor = 0x81'02'10;
constexpr std::uint32_t data_subslot = 0x81'02'17;
constexpr std::uint32_t data_offset = 0x81'02'18;
constexpr std::uint32_t status_offset = 0x81'02'1C;
constexpr std::uint32_t submodule_count = 0x81'03'09;
constexpr std::uint32_t expected_subslot = 0x81'03'0A;
constexpr std::uint32_t alarm_timeout = 0x81'04'07;
}  // namespace faulty

struct Demand {
  bool is_met;
  std::uint32_t otherwise;
};

std::uint32_t first_unmet(std::initializer_list<Demand> demands) {
  for (const Demand& demand : demands) {
    if (!demand.is_met) {
      return demand.otherwise;
    }
  }
  return 0;
}

std::uint32_t place_refusal(const pn::Iocr& iocr, const pn::ConnectRequest& request) {
  for (const pn::FramePlace& place : iocr.data_objects) {
    const pn::ExpectedSubmodule* submodule = request.find(place.address);
    if (submodule == nullptr) {
      return faulty::data_subslot;
    }
    const int size = submodule->size(direction_of(iocr)) + (submodule->has_status ? 1 : 0);
    if (place.offset + size > iocr.data_length) {
      return faulty::data_offset;
    }
  }
  for (const pn::FramePlace& place : iocr.consumer_statuses) {
    if (place.offset >= iocr.data_length) {
      return faulty::status_offset;
    }
  }
  return 0;
}

std::uint32_t iocr_refusal(const pn::Iocr& iocr, const pn::ConnectRequest& request,
                           const Device& device) {
  constexpr std::uint16_t last_frame_id = 0xF7FF;
  constexpr std::uint16_t most_reduction = 512;
  const bool has_frame_id = iocr.frame_id >= first_frame_id && iocr.frame_id <= last_frame_id;
  const std::uint32_t misplaced = place_refusal(iocr, request);
  return first_unmet({
      {iocr.rt_class == 1 || iocr.rt_class == 2, faulty::iocr_properties},
      {iocr.data_length >= least_data_length && iocr.data_length <= most_data_length,
       faulty::data_length},
      {has_frame_id || iocr.type == pn::IocrType::output, faulty::frame_id},
      {iocr.send_clock_factor > 0, faulty::send_clock},
      {iocr.reduction_ratio <= most_reduction && iocr.cycle() >= shortest_cycle(device),
       faulty::reduction_ratio},
      {iocr.data_hold_factor > 0, faulty::data_hold_factor},
      {misplaced == 0, misplaced},
  });
}

bool has_one(const pn::ConnectRequest& request, pn::IocrType type) {
  return std::count_if(request.iocrs.begin(), request.iocrs.end(),
                       [&](const pn::Iocr& iocr) { return iocr.type == type; }) == 1;
}

std::uint32_t exchange_refusal(const pn::ConnectRequest& request, const Device& device) {
  constexpr std::size_t most_submodules = 64;
  const std::vector<pn::ExpectedSubmodule>& submodules = request.submodules;
  if (submodules.empty() || submodules.size() > most_submodules) {
    return faulty::submodule_count;
  }
  const auto is_sole = [&](const auto& one) { return request.find(one.address) == &one; };
  std::uint32_t refusal = first_unmet({
      {request.iocrs.size() == 2 && has_one(request, pn::IocrType::input) &&
           has_one(request, pn::IocrType::output),
       cause::iocr_missing},
      {request.alarms.has_value(), cause::alarm_relations},
      {request.alarms && request.alarms->timeout > Duration::zero(), faulty::alarm_timeout},
      {std::all_of(submodules.begin(), submodules.end(), is_sole), faulty::expected_subslot},
  });
  for (const pn::Iocr& iocr : request.iocrs) {
    refusal = refusal != 0 ? refusal : iocr_refusal(iocr, request, device);
  }
  return refusal;
}

}  // namespace

Duration shortest_cycle(const Device& device) {
  return std::chrono::microseconds(device.description().services.shortest_cycle_us.value_or(1000));
}

std::uint32_t connect_refusal(const pn::ConnectRequest& request, const Device& device) {
  const std::uint32_t refusal = first_unmet({
      {request.type == ar_type::controller || request.type == ar_type::supervisor,
       faulty::type_of_ar},
      {request.ar != pn::Uuid{}, faulty::ar_uuid},
      {pn::is_individual(request.controller_mac), faulty::controller_mac},
      {request.activity_timeout > Duration::zero(), faulty::activity_timeout},
  });
  const bool wants_records_only = request.type == ar_type::supervisor && request.iocrs.empty();
  return refusal != 0 || wants_records_only ? refusal : exchange_refusal(request, device);
}

}  // namespace fieldlens::model::profinet
