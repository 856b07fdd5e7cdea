#include "fieldlens/model/bus/profinet/blocks.hpp"

#include <set>

namespace fieldlens::model::profinet {
namespace {

using pn::BlockType;

constexpr std::chrono::milliseconds timeout_step{100};

Bytes control_block(BlockType type, std::uint16_t command, const pn::Uuid& ar,
                    std::uint16_t session_key) {
  Writer out;
  write_block(out, type,
              Writer().be16(0).bytes(ar).be16(session_key).be16(0).be16(command).be16(0).view());
  return out.take();
}

Bytes ar_content(const pn::ConnectRequest& request) {
  // Active, and the controller itself sends the parameters.
  constexpr std::uint32_t properties = 0x11;
  constexpr std::uint32_t device_access = 0x100;
  Writer out;
  out.be16(request.type).bytes(request.ar).be16(request.session_key);
  out.bytes(request.controller_mac).bytes(request.controller_object);
  out.be32(request.iocrs.empty() ? properties | device_access : properties);
  out.be16(static_cast<std::uint64_t>(request.activity_timeout / timeout_step));
  out.be16(pn::realtime_ether_type).be16(request.controller_name.size());
  return out.text(request.controller_name).take();
}

void write_places(Writer& out, const std::vector<pn::FramePlace>& places, std::uint32_t api) {
  Writer rows;
  std::size_t count = 0;
  for (const pn::FramePlace& place : places) {
    if (place.address.api == api) {
      rows.be16(place.address.slot).be16(place.address.subslot).be16(place.offset);
      ++count;
    }
  }
  out.be16(count).bytes(rows.view());
}

Bytes iocr_content(const pn::Iocr& iocr) {
  constexpr std::uint32_t as_soon_as_possible = 0xFFFF'FFFF;
  constexpr std::uint16_t priority_6 = 0xC000;
  Writer out;
  out.be16(static_cast<std::uint16_t>(iocr.type)).be16(iocr.reference);
  out.be16(pn::realtime_ether_type).be32(iocr.rt_class).be16(iocr.data_length).be16(iocr.frame_id);
  out.be16(iocr.send_clock_factor).be16(iocr.reduction_ratio).be16(1).be16(0);
  out.be32(as_soon_as_possible).be16(iocr.watchdog_factor).be16(iocr.data_hold_factor);
  out.be16(priority_6).bytes(MacAddress{});

  std::set<std::uint32_t> apis;
  for (const auto* places : {&iocr.data_objects, &iocr.consumer_statuses}) {
    for (const pn::FramePlace& place : *places) {
      apis.insert(place.address.api);
    }
  }
  out.be16(apis.size());
  for (const std::uint32_t api : apis) {
    write_places(out.be32(api), iocr.data_objects, api);
    write_places(out, iocr.consumer_statuses, api);
  }
  return out.take();
}

void write_expected_submodule(Writer& out, const pn::ExpectedSubmodule& submodule) {
  const bool has_outputs = submodule.output_size > 0;
  out.be16(submodule.address.subslot).be32(submodule.ident);
  out.be16((submodule.input_size > 0 ? 1U : 0U) | (has_outputs ? 2U : 0U));
  // A submodule without data is described as an input of length 0.
  if (submodule.input_size > 0 || !has_outputs) {
    out.be16(1).be16(submodule.input_size).u8(1).u8(1);
  }
  if (has_outputs) {
    out.be16(2).be16(submodule.output_size).u8(1).u8(1);
  }
}

/// One block for each slot.
void write_expected_modules(Writer& out, std::span<const pn::ExpectedSubmodule> rest) {
  while (!rest.empty()) {
    const pn::ExpectedSubmodule& first = rest.front();
    Writer submodules;
    std::size_t count = 0;
    for (; count < rest.size() && rest[count].address.slot == first.address.slot; ++count) {
      write_expected_submodule(submodules, rest[count]);
    }
    Writer module;
    module.be16(1).be32(first.address.api).be16(first.address.slot).be32(first.module_ident);
    module.be16(0).be16(count).bytes(submodules.view());
    write_block(out, BlockType::expected_submodules, module.view());
    rest = rest.subspan(count);
  }
}

void write_module_difference(Writer& out, const pn::ModuleDifference& module) {
  // By `Fit`.
  constexpr std::array<std::uint16_t, 4> module_states{2, 3, 1, 0};
  constexpr unsigned coded_state = 0x8000;
  out.be16(module.slot).be32(module.ident);
  out.be16(module_states[static_cast<std::size_t>(module.fit)]).be16(module.submodules.size());
  for (const pn::SubmoduleDifference& submodule : module.submodules) {
    out.be16(submodule.subslot).be32(submodule.ident);
    out.be16(coded_state | static_cast<unsigned>(submodule.fit) << 11);
  }
}

}  // namespace

void write_block(Writer& out, BlockType type, ByteView content, std::uint8_t minor) {
  out.be16(static_cast<std::uint16_t>(type)).be16(content.size() + 2).u8(1).u8(minor);
  out.bytes(content);
}

void write_subslot(Writer& out, const pn::Subslot& address) {
  out.be32(address.api).be16(address.slot).be16(address.subslot);
}

Bytes control_request(BlockType type, const pn::Uuid& ar, std::uint16_t session_key) {
  const std::uint16_t command = type == BlockType::parameter_end       ? 0x01
                                : type == BlockType::application_ready ? 0x02
                                                                       : 0x04;
  return control_block(type, command, ar, session_key);
}

Bytes control_response(BlockType request, const pn::Uuid& ar, std::uint16_t session_key) {
  constexpr std::uint16_t done = 0x08;
  const auto type =
      static_cast<BlockType>(static_cast<std::uint16_t>(request) | pn::response_block);
  return control_block(type, done, ar, session_key);
}

Bytes record_header(BlockType type, const pn::RecordHeader& header) {
  Writer content;
  write_subslot(content.be16(header.sequence).bytes(header.ar), header.address);
  content.be16(0).be16(header.index).be32(header.length).be32(0).be32(header.status.value);
  Writer out;
  write_block(out, type, content.zeros(16).view());
  return out.take();
}

Bytes connect_request(const pn::ConnectRequest& request) {
  Writer out;
  write_block(out, BlockType::ar_request, ar_content(request));
  for (const pn::Iocr& iocr : request.iocrs) {
    write_block(out, BlockType::iocr_request, iocr_content(iocr));
  }
  write_expected_modules(out, request.submodules);
  if (const std::optional<pn::AlarmRelation>& alarms = request.alarms) {
    Writer content;
    content.be16(1).be16(pn::realtime_ether_type).be32(0);
    content.be16(static_cast<std::uint64_t>(alarms->timeout / timeout_step)).be16(alarms->retries);
    content.be16(alarms->reference).be16(longest_alarm).be16(0xC000).be16(0xA000);
    write_block(out, BlockType::alarm_cr_request, content.view());
  }
  return out.take();
}

Bytes connect_response(const pn::ConnectRequest& request, const MacAddress& device,
                       std::uint16_t alarm_reference) {
  Writer ar;
  ar.be16(request.type).bytes(request.ar).be16(request.session_key).bytes(device);
  Writer out;
  write_block(out, BlockType::ar_response, ar.be16(pn::realtime_ether_type).view());
  for (const pn::Iocr& iocr : request.iocrs) {
    Writer content;
    content.be16(static_cast<std::uint16_t>(iocr.type)).be16(iocr.reference).be16(iocr.frame_id);
    write_block(out, BlockType::iocr_response, content.view());
  }
  if (request.alarms) {
    write_block(out, BlockType::alarm_cr_response,
                Writer().be16(1).be16(alarm_reference).be16(longest_alarm).view());
  }
  return out.take();
}

Bytes module_diff_block(const pn::ModuleDiff& differences) {
  std::map<std::uint32_t, std::pair<std::size_t, Writer>> by_api;
  for (const pn::ModuleDifference& module : differences) {
    ++by_api[module.api].first;
    write_module_difference(by_api[module.api].second, module);
  }
  Writer content;
  content.be16(by_api.size());
  for (const auto& [api, modules] : by_api) {
    content.be32(api).be16(modules.first).bytes(modules.second.view());
  }
  Writer out;
  if (!differences.empty()) {
    write_block(out, BlockType::module_diff, content.view());
  }
  return out.take();
}

}  // namespace fieldlens::model::profinet
