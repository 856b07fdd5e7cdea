#include "fieldlens/model/simulation/simulation.hpp"

#include <fmt/core.h>

#include <set>

#include "fieldlens/model/simulation/line.hpp"
#include "fieldlens/model/simulation/wire.hpp"
#include "fieldlens/wire/text.hpp"

namespace fieldlens::model {

class Simulation::Run {
 public:
  Run(const Scenario& scenario, const BusModel& bus, std::vector<Member> line, const Script& script,
      std::unique_ptr<Device> twin, Receiver receive)
      : bus_(bus),
        fault_(scenario.fault),
        length_(scenario.length),
        line_(std::move(line)),
        twin_(std::move(twin)),
        tap_(std::move(receive), scenario, bus.link, script.flaws),
        wire_(bus, tap_, script.flaws) {
    MasterSetup setup{.cycle = scenario.cycle.value_or(bus.usual_cycle)};
    for (Member& member : line_) {
      setup.slaves.push_back(
          {member.seat, *member.device, member.program, fault_of(setup.slaves.size())});
    }
    wire_.connect(bus.make_master(setup));
    for (std::size_t index = 0; index < line_.size(); ++index) {
      wire_.connect(make_adapter(index));
    }
    if (twin_) {
      Seat seat = line_.front().seat;
      seat.mac.back() = UINT8_MAX;
      wire_.connect(bus.make_adapter(*twin_, seat, fault_));
    }
    for (const Step& step : script.steps) {
      due_.emplace(step.at, step);
    }
  }

  void run_until(Duration time) {
    while (!due_.empty() && due_.begin()->first < time) {
      auto next = due_.extract(due_.begin());
      advance(next.key());
      take(next.mapped());
      if (next.mapped().every > Duration::zero()) {
        next.key() += next.mapped().every;
        due_.insert(std::move(next));
      }
    }
    advance(time);
  }

  void finish() {
    run_until(length_);
    tap_.finish();
  }

  void take(const Step& step) {
    if (step.action == Action::stall_master) {
      wire_.stall(Wire::master, end_of(step));
      return;
    }
    for (std::size_t index = 0; index < line_.size(); ++index) {
      if (step.device.value_or(index) == index) {
        take_at(index, step);
      }
    }
  }

  const std::vector<Member>& line() const { return line_; }

 private:
  static std::size_t station_of(std::size_t index) { return index + 1; }

  std::string_view fault_of(std::size_t index) const {
    return index == 0 ? std::string_view(fault_) : std::string_view();
  }

  std::unique_ptr<Station> make_adapter(std::size_t index) {
    return bus_.make_adapter(*line_[index].device, line_[index].seat, fault_of(index));
  }

  Duration end_of(const Step& step) const {
    const double lasting = std::clamp(step.value, 0.0, seconds(longest_scenario));
    return now_ + Duration(static_cast<Duration::rep>(lasting * 1e9));
  }

  void advance(Duration time) {
    now_ = std::max(now_, time);
    wire_.run_until(now_);
  }

  void take_at(std::size_t index, const Step& step) {
    Member& member = line_[index];
    if (step.action == Action::unplug) {
      wire_.unplug(station_of(index), end_of(step));
    } else if (step.action == Action::power_off) {
      member.device->power_up(end_of(step));
      wire_.replace(station_of(index), make_adapter(index), end_of(step));
    }
    for (std::uint8_t axis = 0; axis < member.device->setup().axes; ++axis) {
      if (step.axis.value_or(axis) == axis &&
          !(step.spares_first_drive && index == 0 && axis == 0)) {
        take_step(step, member, axis, now_);
      }
    }
    wire_.nudge(station_of(index));
  }

  const BusModel& bus_;
  std::string fault_;
  Duration length_;
  std::vector<Member> line_;
  std::unique_ptr<Device> twin_;
  Tap tap_;
  Wire wire_;
  std::multimap<Duration, Step> due_;
  Duration now_{};
};

Result<const BusModel*> find_bus_model(std::string_view bus) {
  std::string known;
  for (const BusModel* model : bus_models()) {
    if (model->bus == bus) {
      return model;
    }
    known += fmt::format("{}{}", known.empty() ? "" : ", ", model->bus);
  }
  return Error{fmt::format("there is no bus \"{}\"; the buses are {}", printable(bus), known)};
}

Result<Simulation> Simulation::start(const Catalog& catalog, const Scenario& scenario,
                                     Receiver receive) {
  const Result<const BusModel*> bus = find_bus_model(scenario.bus);
  Result<std::vector<Member>> line = bus ? make_line(catalog, scenario, **bus) : bus.error();
  if (!line) {
    return line.error();
  }
  const Device& first = *line->front().device;
  const Script script = script_of(scenario, first);
  for (const Step& step : script.steps) {
    if (const Result<> checked = check_step(step, *line); !checked) {
      return Error{fmt::format("the step at {} s: {}", seconds(step.at), checked.error().message)};
    }
  }
  std::unique_ptr<Device> twin;
  if (script.flaws.twin) {
    DeviceSetup setup = first.setup();
    setup.serial_number += UINT8_MAX;
    twin = std::move(*Device::make(catalog, setup));
  }
  return Simulation(std::make_unique<Run>(scenario, **bus, std::move(*line), script,
                                          std::move(twin), std::move(receive)));
}

Simulation::Simulation(std::unique_ptr<Run> run) : run_(std::move(run)) {}
Simulation::Simulation(Simulation&&) noexcept = default;
Simulation& Simulation::operator=(Simulation&&) noexcept = default;
Simulation::~Simulation() = default;

void Simulation::run_until(Duration time) {
  run_->run_until(time);
}

void Simulation::finish() {
  run_->finish();
}

Result<> Simulation::take(const Step& step) {
  Result<> checked = check_step(step, run_->line());
  if (checked) {
    run_->take(step);
  }
  return checked;
}

const Device& Simulation::device(std::size_t index) const {
  return *run_->line().at(index).device;
}

Result<Bytes> simulate(const Catalog& catalog, const Scenario& scenario) {
  Bytes file;
  Result<Simulation> simulation = Simulation::start(catalog, scenario, PcapngWriter::into(file));
  if (!simulation) {
    return simulation.error();
  }
  simulation->finish();
  return file;
}

std::vector<ModelOnBus> simulated_models(const Catalog& catalog) {
  std::set<std::pair<std::string, std::string>> pairs;
  for (const catalog::DeviceDescription* description : catalog.descriptions()) {
    pairs.emplace(description->model, description->bus);
  }
  std::vector<ModelOnBus> models;
  for (const auto& [model, bus_id] : pairs) {
    const Result<const BusModel*> bus = find_bus_model(bus_id);
    const Result<std::unique_ptr<Device>> device = Device::make(catalog, {model, bus_id});
    if (bus && device) {
      models.push_back({model, bus_id, plantable_faults(**device, **bus)});
    }
  }
  return models;
}

}  // namespace fieldlens::model
