#include <fmt/core.h>

#include "capture_file.hpp"
#include "fieldlens/capture/text/words.hpp"
#include "fieldlens/model/simulation/simulation.hpp"
#include "live/emulate/emulator.hpp"
#include "live/os/process.hpp"
#include "live/os/socket.hpp"
#include "sniffer_options.hpp"
#include "terminal/output.hpp"

namespace fieldlens::commands {
namespace emulate_command {
namespace {

Result<model::Member> member_in(const Arguments& arguments, const Catalog& catalog,
                                const model::BusModel& bus) {
  const Result<double> node =
      arguments.number("--node", bus.first_node, bus.lowest_node, bus.highest_node);
  if (!node) {
    return node.error();
  }
  const model::DeviceSetup setup{.model = arguments.last("--model").value_or(""),
                                 .profile = arguments.last("--profile").value_or(""),
                                 .telegram = arguments.last("--telegram").value_or("")};
  const model::Scenario scenario{.bus = std::string(bus.bus),
                                 .devices = {{setup, static_cast<std::uint8_t>(*node)}}};
  Result<std::vector<model::Member>> line = model::make_line(catalog, scenario, bus);
  if (!line) {
    return line.error();
  }
  if (const std::optional<std::string> ip = arguments.last("--ip")) {
    const Result<Endpoint> address = live::os::resolve(*ip, 0);
    if (!address) {
      return address.error();
    }
    line->front().seat.ip = address->address;
  }
  return std::move(line->front());
}

Result<std::unique_ptr<live::Transport>> transport_in(const Arguments& arguments,
                                                      const model::BusModel& bus,
                                                      model::Seat& seat) {
  const std::optional<std::string> local = arguments.last("--listen");
  if (local.has_value() == arguments.has("--link")) {
    return Error{"give either --listen HOST:PORT or --link LINK"};
  }
  if (local) {
    return live::open_socket_transport(*local, bus.bus, seat);
  }
  const Result<live::LinkAddress> address =
      live::LinkAddress::parse(arguments.last("--link").value_or(""));
  return address ? live::open_link_transport(*address, bus) : address.error();
}

/// The lines typed on standard input, for as long as there is one.
class Console {
 public:
  live::os::Handle handle() const { return handle_; }

  void pass_on(live::Emulator& emulator) {
    constexpr std::size_t longest_line = 200;
    if (!live::os::has_input(handle_)) {
      return;
    }
    std::array<std::uint8_t, 256> buffer{};
    const Result<ByteView> typed = live::os::read_some(handle_, buffer);
    handle_ = typed ? handle_ : live::os::no_handle;
    for (const char letter : typed ? as_text(*typed) : "\n") {
      if (letter == '\n') {
        obey(emulator, capture::trimmed(std::exchange(line_, {})));
      } else if (line_.size() < longest_line) {
        line_ += letter;
      }
    }
  }

 private:
  static void obey(live::Emulator& emulator, std::string_view line) {
    if (const Result<> obeyed = line.empty() ? Result<>() : emulator.obey(line); !obeyed) {
      terminal::complain(obeyed.error());
    }
  }

  live::os::Handle handle_ = live::os::standard_input;
  std::string line_;
};

Result<> operate(live::Emulator& emulator, Duration length) {
  constexpr Duration look_interval = std::chrono::milliseconds(20);
  const Duration start = live::os::steady_time();
  Console console;
  std::string shown;
  Result<> outcome;
  for (Duration now{}, next_look{}; outcome && now < length && !live::os::stop_requested();
       now = live::os::steady_time() - start) {
    outcome = emulator.step(console.handle());
    console.pass_on(emulator);
    if (const std::optional<Error> trouble = emulator.take_trouble()) {
      terminal::complain(*trouble);
    }
    if (outcome && now >= next_look) {
      next_look = now + look_interval;
      if (std::string condition = emulator.condition(); condition != shown) {
        shown = std::move(condition);
        terminal::print_line(fmt::format("{:9.3f}  {}", seconds(now), shown));
        outcome = terminal::flush();
      }
    }
  }
  return outcome;
}

Result<ExitStatus> run(const Arguments& arguments) {
  const Result<Duration> length = duration_in(arguments, "--seconds", until_stopped);
  const Result<Catalog> catalog = length ? catalog_of(arguments) : length.error();
  const Result<const model::BusModel*> bus =
      catalog ? model::find_bus_model(arguments.last("--bus").value_or("")) : catalog.error();
  Result<model::Member> member = bus ? member_in(arguments, *catalog, **bus) : bus.error();
  Result<std::unique_ptr<live::Transport>> transport =
      member ? transport_in(arguments, **bus, member->seat) : member.error();
  if (!transport) {
    return transport.error();
  }
  live::os::catch_stop_requests();
  terminal::complain({fmt::format("{} is node {} on {} at {}\nType: {}",
                                  member->device->setup().model, member->seat.node, (*bus)->bus,
                                  (*transport)->place(), live::Emulator::commands())});
  live::Emulator emulator(**bus, *member, std::move(*transport));
  const Result<> operated = operate(emulator, *length);
  return operated ? Result<ExitStatus>(ExitStatus::done) : operated.error();
}

}  // namespace
}  // namespace emulate_command

const Subcommand& emulate() {
  static const Subcommand command{
      "emulate",
      "Be a drive on a real network, so that a PLC program can be tried with none",
      {
          {.names = "--model",
           .value_hint = "MODEL",
           .help = "The device; fieldlens models lists them",
           .required = true},
          {.names = "--bus", .value_hint = "BUS", .help = "The bus it is on", .required = true},
          {"--listen", "HOST:PORT", "Where to serve Modbus/TCP or EtherNet/IP"},
          {"--link", "LINK", "eth1, can0, slcan:PORT,BITRATE or serial:PORT,BAUD[,8E1]"},
          {"--node", "N", "Its node number, PROFIBUS address or Modbus unit"},
          {"--ip", "ADDRESS", "A PROFINET device's address until it is given another"},
          {"--profile", "PROFILE", "A drive profile other than the model's default"},
          {"--telegram", "NAME", "A telegram other than the model's default"},
          {"--description", "FILE", "A device file that adds a model", true},
          {"--seconds", "N", "Stop after this time, and not at Ctrl-C"},
      },
      {"emulate --model abb-reta-02 --bus modbus --listen 127.0.0.1:5020",
       "emulate --model abb-reca-01 --bus ethercat --link eth1",
       "emulate --model cia402 --bus canopen --node 5 --link slcan:/dev/ttyACM0,500000"},
      emulate_command::run};
  return command;
}

}  // namespace fieldlens::commands
