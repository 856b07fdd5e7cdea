#include <catch2/catch.hpp>
#include <random>

#include "fieldlens/model/bus/profinet/alarm_channel.hpp"
#include "fieldlens/model/bus/profinet/connect_check.hpp"
#include "fieldlens/model/bus/profinet/cyclic_link.hpp"
#include "fieldlens/model/bus/profinet/engineering.hpp"
#include "fieldlens/model/bus/profinet/rpc.hpp"
#include "fieldlens/model/bus/profinet/stations.hpp"
#include "fieldlens/model/station/frame_builder.hpp"
#include "fieldlens/net/link.hpp"
#include "support/files.hpp"

using namespace fieldlens;
using namespace fieldlens::model::profinet;
using namespace std::chrono_literals;
using test::from_hex;

namespace {

/// Keeps the frames that are sent to it.
struct Tray final : model::Port {
  void send(const Packet& packet, Duration /*delay*/) override {
    frames.push_back(model::build_frame(packet));
  }

  std::vector<Bytes> frames;
};

/// A device at node 11, and a controller by hand.
struct Bench {
  explicit Bench(const std::string& name = "abb-reta-02")
      : device(std::move(*model::Device::make(catalog(), {name, "profinet"}))),
        host(host_of(*device, model::Seat::of_node(11))),
        adapter(make_adapter(*device, model::Seat::of_node(11), {})),
        client(own, host, pn::RpcInterface::device, object_uuid(product_of(*device)), {1}),
        assembly(usual_assembly(*device)) {
    plan();
  }

  static const Catalog& catalog() {
    static const Catalog built_in;
    return built_in;
  }

  Packet packet_of(const Bytes& frame) const {
    return net::read_packet(LinkType::ethernet, {0, now}, Reader(frame));
  }

  void plan() { request = plan_connection(assembly, 8ms, own.mac, 11, 1); }

  /// Hands the device what has been sent, and keeps its answers in `heard`.
  void flush() {
    heard.frames.clear();
    for (const Bytes& frame : std::exchange(sent.frames, {})) {
      history.push_back(frame);
      adapter->receive(packet_of(frame), heard);
    }
  }

  std::optional<pn::DcpMessage> dcp(pn::DcpService service, std::string_view blocks) {
    const bool is_search = service == pn::DcpService::identify;
    send_dcp(sent, {own.mac, is_search ? pn::dcp_identify_address : host.mac}, service,
             DcpType::request, 7, from_hex(blocks));
    flush();
    return heard.frames.empty() ? std::nullopt : dcp_message(packet_of(heard.frames.front()));
  }

  int set(std::string_view block) {
    return dcp(pn::DcpService::set, block).value().results.at(0).error;
  }

  Reply call(pn::Service service, ByteView blocks) {
    client.call(service, blocks, now, sent);
    flush();
    return client.receive(packet_of(heard.frames.at(heard.frames.size() - 1))).value();
  }

  Reply connect() { return call(pn::Service::connect, connect_request(request)); }

  pn::ModuleDiff differences() {
    plan();
    const Reply reply = connect();
    REQUIRE(reply.status.ok());
    Reader in(reply.blocks);
    return pn::read_connect_response(in).differences;
  }

  Reply control(pn::Service service, pn::BlockType type) {
    return call(service, control_request(type, request.ar, request.session_key));
  }

  /// Exchanges one frame each way, and answers what the device asks.
  void cycles(std::string_view outputs, int count, bool is_valid = true) {
    while (count-- > 0) {
      cyclic.value().send(assembly, {from_hex(outputs)}, is_valid, pn::data_status::healthy, now,
                          sent);
      flush();
      wait(8ms);
    }
  }

  void wait(Duration time) {
    adapter->wake(now += time, heard);
    for (const Bytes& frame : std::exchange(heard.frames, {})) {
      const Packet packet = packet_of(frame);
      if (const std::optional<Call> ready = server.receive(packet, own, sent)) {
        const Bytes done = control_response(pn::BlockType::application_ready, request.ar, 1);
        server.answer(*ready, {.blocks = done}, own, sent);
      } else if (const std::optional<RealtimeFrame> realtime = realtime_frame(packet)) {
        if (const std::optional<pn::RtaMessage> message = alarms.receive(*realtime, sent)) {
          told.push_back(*message);
        }
      }
    }
  }

  void run() {
    REQUIRE(connect().status.ok());
    request.iocrs.back().frame_id = first_frame_id;
    cyclic.emplace(request, Direction::output, Path{own.mac, host.mac}, now);
    REQUIRE(control(pn::Service::control, pn::BlockType::parameter_end).status.ok());
    cycles("0476 0000", 30);
    cycles("047F 2000", 30);
    REQUIRE(device->state() == DriveState::operation_enabled);
  }

  std::uint32_t write(pn::Subslot address, std::uint16_t index, const Bytes& data) {
    const auto length = static_cast<std::uint32_t>(data.size());
    Bytes blocks =
        record_header(pn::BlockType::write_request, {0, request.ar, address, index, length});
    append(blocks, data);
    return call(pn::Service::write, blocks).status.value;
  }

  /// The record's data; if the read fails, the four bytes of its status.
  Bytes read(pn::Subslot address, std::uint16_t index, pn::Service service = pn::Service::read) {
    const Reply reply = call(
        service, record_header(pn::BlockType::read_request, {0, request.ar, address, index, 999}));
    return reply.status.ok() ? Writer().bytes(slice(reply.blocks, 64)).take()
                             : Writer().be32(reply.status.value).take();
  }

  Bytes ask(pn::Subslot address, std::uint16_t index, std::string_view order) {
    REQUIRE(write(address, index, from_hex(order)) == 0);
    CHECK(read(address, index) == from_hex("DE80B500"));
    wait(30ms);
    return read(address, index);
  }

  std::unique_ptr<model::Device> device;
  Host own = host_of(model::Seat::of_node(1));
  Host host;
  std::unique_ptr<model::Station> adapter;
  RpcClient client;
  RpcServer server{pn::RpcInterface::controller};
  AlarmChannel alarms{{own.mac, host.mac}, {100ms, 3, 11}, 1};
  Assembly assembly;
  pn::ConnectRequest request;
  std::optional<CyclicLink> cyclic;
  std::vector<pn::RtaMessage> told;
  std::vector<Bytes> history;
  Tray sent;
  Tray heard;
  Duration now{};
};

}  // namespace

TEST_CASE_METHOD(Bench, "A device answers the searches that fit it") {
  const pn::DcpMessage answer = dcp(pn::DcpService::identify, "FFFF 0000").value();
  CHECK(answer.name == "drive-11");
  CHECK(answer.product.value().vendor == 0x001A);
  CHECK(answer.ip.value().address == host.ip);
  CHECK(dcp(pn::DcpService::identify, "0202 0008 64726976652D3131"));
  CHECK_FALSE(dcp(pn::DcpService::identify, "0202 0008 64726976652D3132"));
  CHECK_FALSE(dcp(pn::DcpService::identify, "0202 0008 64726976652D3131 0203 0004 002A 0001"));
  CHECK(dcp(pn::DcpService::get, "0202 3D01").value().results.at(0).error == 1);
}

TEST_CASE_METHOD(Bench, "DCP sets a name and an address, which ARP then answers for") {
  CHECK(set("0202 0006 0001 70756D70") == 0);
  CHECK(set("0202 0006 0001 705F6D70") == 3);
  CHECK(set("0102 000E 0001 C0000263 FF00FF00 00000000") == 3);
  CHECK(set("0102 000E 0001 C0000263 FFFFFF00 00000000") == 0);
  CHECK(set("0203 0006 0001 00010001") == 2);
  CHECK(dcp(pn::DcpService::identify, "FFFF 0000").value().name == "pump");

  send_arp(sent, {false, own, {.ip = host.ip}});
  send_arp(sent, {false, own, {.ip = 0xC000'0263}});
  flush();
  REQUIRE(heard.frames.size() == 1);
  CHECK(arp_message(packet_of(heard.frames[0])).value().sender.mac == host.mac);

  CHECK(set("0506 0002 0004") == 0);
  CHECK(dcp(pn::DcpService::identify, "FFFF 0000").value().name.value().empty());
}

TEST_CASE_METHOD(Bench, "The controller gives a device the address that it lacks") {
  REQUIRE(set("0102 000E 0001 00000000 00000000 00000000") == 0);
  model::Program program(*device);
  const auto master = make_master({{{model::Seat::of_node(11), *device, program, {}}}, 8ms});
  program.set_goal(0, model::Program::Goal::run);
  for (; now < 400ms; now += 2ms) {
    master->wake(now, sent);
    flush();
    adapter->wake(now, heard);
    for (const Bytes& frame : heard.frames) {
      master->receive(packet_of(frame), sent);
    }
  }
  CHECK(device->state() == DriveState::operation_enabled);
  CHECK(set("0202 0006 0001 70756D70") == 6);
}

TEST_CASE("A Connect is refused with the block and field at fault") {
  Bench bench("nord-sk550p");
  using Request = pn::ConnectRequest;
  const auto refusal = [&](void (*spoil)(Request&)) {
    bench.plan();
    spoil(bench.request);
    return bench.connect().status.value;
  };
  CHECK(refusal([](Request& r) { r.iocrs[0].reduction_ratio = 4; }) == 0xDB81020B);
  CHECK(refusal([](Request& r) { r.iocrs[0].rt_class = 3; }) == 0xDB810207);
  CHECK(refusal([](Request& r) { r.iocrs[1].data_objects[0].offset = 30; }) == 0xDB810218);
  CHECK(refusal([](Request& r) { r.iocrs.pop_back(); }) == 0xDB814002);
  CHECK(refusal([](Request& r) { r.alarms.reset(); }) == 0xDB814003);
  CHECK(bench.control(pn::Service::control, pn::BlockType::parameter_end).status.value ==
        0xDD814005);
  CHECK(refusal([](Request& /*request*/) {}) == 0);
  CHECK(refusal([](Request& r) { ++r.controller_mac[5]; }) == 0xDB814004);
}

TEST_CASE_METHOD(Bench, "A device plugs what is expected, and lists what it cannot") {
  Submodule& telegram = assembly.submodules.back();
  SECTION("another PPO, under whatever ident number") {
    telegram.ident = 0x4711;
    telegram.input_size = telegram.output_size = 20;
    CHECK(differences().empty());
  }
  SECTION("standard telegram 1 with a further word, which selects PROFIdrive") {
    telegram = {{{pn::profidrive_api, 1, 2}, 0x10, 1, 4, 4}};
    assembly.submodules.push_back({{{pn::profidrive_api, 1, 3}, 0x10, 0x200, 2, 0}});
    CHECK(differences().empty());
    CHECK(device->profile().id == "profidrive");
  }
  SECTION("a size that no telegram has") {
    telegram.input_size = 6;
    CHECK(differences().at(0).submodules.at(0).fit == pn::Fit::wrong);
  }
  SECTION("a slot that is not there") {
    telegram.address.slot = 2;
    CHECK(differences().at(0).fit == pn::Fit::missing);
  }
}

TEST_CASE_METHOD(Bench, "The RETA-02 serves base mode and I&M records") {
  constexpr pn::Subslot access_point{0, 1, 1};
  CHECK(slice(read(device_access_point, 0xAFF0, pn::Service::read_implicit), 0, 8).back() == 0x1A);
  CHECK(read(access_point, 0xAFF0) == from_hex("DE814005"));
  REQUIRE(connect().status.ok());
  CHECK(ask(access_point, 0xB02E, "05 02 01 01 10 01 0004 00B4 42 01 0564") ==
        from_hex("05 02 01 01"));
  CHECK(ask(access_point, 0xB02F, "06 01 01 01 10 01 0004 00B4") ==
        from_hex("06 01 01 01 42 01 0564"));
  CHECK(ask(access_point, 0x2F, "07 01 01 01 10 00 EE48 0000") ==
        from_hex("07 01 01 01 09 08 64726976652D3131"));

  const Bytes date = Writer().be32(0x0022'0012).be16(0x0100).text("2007-02-28 13:30").take();
  CHECK(write(device_access_point, 0xAFF2, date) == 0);
  CHECK(read(device_access_point, 0xAFF2) == date);
  CHECK(read({0, 7, 1}, 0xAFF0) == from_hex("DE80B200"));
  CHECK(read(access_point, 0x0123) == from_hex("DE80B000"));
}

TEST_CASE_METHOD(Bench, "A multiple write gives each record its own status") {
  REQUIRE(connect().status.ok());
  Writer records;
  records.bytes(record_header(pn::BlockType::write_request, {1, request.ar, {0, 1, 1}, 1, 3}));
  records.zeros(4);
  records.bytes(record_header(pn::BlockType::write_request, {2, request.ar, {0, 9, 1}, 1, 2000}));
  CHECK(write({}, pn::record_index::multiple_write, records.zeros(2000).take()) == 0xDF80B200);
}

TEST_CASE("NORD's interface answers its manual's record example") {
  Bench bench("nord-sk550p");
  REQUIRE(bench.connect().status.ok());
  CHECK(bench.ask({0, 3, 1}, 101, "244E 0100 000000FA") == from_hex("144E 0100 00000000"));
  CHECK(bench.ask({0, 3, 1}, 101, "144E 0100 00000000") == from_hex("144E 0100 000000FA"));
  CHECK(bench.ask({0, 3, 1}, 101, "A44E 0000 00000000") == from_hex("744E 0000 000000C9"));
}

TEST_CASE_METHOD(Bench, "A running drive does not outlast its controller") {
  run();
  SECTION("silence for the hold time aborts the connection and trips the drive") {
    wait(25ms);
    CHECK(told.at(0).abort.value().cause() == pn::cause::hold_time_expired);
    CHECK(device->fault_code() != 0);
  }
  SECTION("bad outputs stop it") {
    cycles("047F 2000", 5, false);
    CHECK(device->fault_code() == 0);
  }
  SECTION("a release stops it") {
    CHECK(control(pn::Service::release, pn::BlockType::release).status.ok());
    wait(100ms);
    CHECK(told.empty());
  }
  CHECK(device->state() != DriveState::operation_enabled);
}

TEST_CASE_METHOD(Bench, "A fault comes and goes as an alarm, each after the last is acknowledged") {
  run();
  device->apply({model::Influence::Kind::trip, 0x3210});
  cycles("047F 2000", 3);
  const pn::AlarmNotification alarm = told.at(0).notification.value();
  CHECK(alarm.diagnoses.at(0).error_type == 0x9003);
  CHECK(load(slice(read({}, 0xF80C), 24), ByteOrder::big) == 0x9003);

  cycles("04FF 2000", 10);
  CHECK(told.size() == 1);
  alarms.send(alarm_acknowledgement(alarm), now, sent);
  cycles("0476 2000", 3);
  CHECK(told.at(1).notification.value().type == pn::AlarmType::diagnosis_disappears);
}

TEST_CASE_METHOD(Bench, "A device bears damaged frames of every kind") {
  dcp(pn::DcpService::set, "0202 000A 0001 64726976652D3131");
  run();
  write({0, 1, 1}, 0xB02E, from_hex("05 02 01 01 10 01 0004 00B4 42 01 0564"));
  read({}, 0xF000);
  std::vector<Bytes> sound(history.begin(), history.begin() + 6);
  sound.insert(sound.end(), history.end() - 2, history.end());
  std::minstd_rand random(1);
  for (std::size_t round = 0; round < 4000; ++round) {
    Bytes frame = sound[round % sound.size()];
    if (frame.size() > 120) {
      // A new sequence number, so that the call is not taken for a repeat.
      store(std::span(frame).subspan(106, 2), round, ByteOrder::little);
    }
    frame[14 + random() % (frame.size() - 14)] = static_cast<std::uint8_t>(random());
    adapter->receive(packet_of(frame), heard);
    wait(1ms);
  }
  CHECK(dcp(pn::DcpService::identify, "FFFF 0000").value().product == product_of(*device));
}
