#include "fieldlens/capture/pcapng_writer.hpp"
#include "fieldlens/model/simulation/simulation.hpp"
#include "fieldlens/session/json.hpp"
#include "options.hpp"

namespace fieldlens::wasm {
namespace {

/// One model and its master, left to the user: `CoreBench` in web/src/engine/core.ts.
class Bench {
 public:
  std::string models() const { return to_json(model::simulated_models(catalog_)); }

  /// Call it first, and once.
  std::string load(const val& options) {
    Result<Catalog> catalog = catalog_in(options);
    if (catalog) {
      catalog_ = std::move(*catalog);
    }
    return message_of(catalog);
  }

  /// Must succeed before the calls below.
  std::string start(const std::string& name, const std::string& bus) {
    const model::Scenario scenario{.title = "Bench",
                                   .bus = bus,
                                   .length = model::longest_scenario,
                                   .devices = {{.setup = {.model = name}}},
                                   .steps = std::vector<model::Step>()};
    Result<model::Simulation> started =
        model::Simulation::start(catalog_, scenario, PcapngWriter::into(output_));
    if (started) {
      simulation_ = std::move(*started);
    }
    return message_of(started);
  }

  /// Returns the bytes that the capture has gained.
  val run_until(double time) {
    simulation_->run_until(duration_of(time));
    return move_out(output_);
  }

  std::string take(const std::string& action, double value) {
    const auto named = std::find(model::action_names.begin(), model::action_names.end(), action);
    if (named == model::action_names.end()) {
      return "there is no action " + action;
    }
    return message_of(simulation_->take(
        {.action = static_cast<model::Action>(named - model::action_names.begin()),
         .value = value}));
  }

  std::string machine() const {
    const model::Device& device = simulation_->device(0);
    JsonWriter json;
    json.object([&] {
      json.member("speed", device.speed());
      json.member("has_reference", device.has_speed_reference());
      json.objects("leds", device.leds(), [&](const model::Device::LedState& led) {
        json.member("name", led.name);
        json.member("look", led.look);
      });
    });
    return json.take();
  }

 private:
  Catalog catalog_;
  Bytes output_;
  std::optional<model::Simulation> simulation_;
};

}  // namespace

EMSCRIPTEN_BINDINGS(bench) {
  emscripten::class_<Bench>("Bench")
      .constructor<>()
      .function("load", &Bench::load)
      .function("models", &Bench::models)
      .function("start", &Bench::start)
      .function("runUntil", &Bench::run_until)
      .function("take", &Bench::take)
      .function("machine", &Bench::machine);
}

}  // namespace fieldlens::wasm
