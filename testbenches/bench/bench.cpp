#include "testbenches/bench/bench.h"

#include <algorithm>

#include "models/modules/make_module.h"
#include "testbenches/bench/contact_moves.h"

namespace vfdsim {
namespace {

template <typename T, typename Port>
sc_core::sc_signal<T>& bound_once(std::unique_ptr<sc_core::sc_signal<T>>& signal, Port& port) {
  if (!signal) {
    signal = std::make_unique<sc_core::sc_signal<T>>(sc_core::sc_gen_unique_name("signal"));
    port.bind(*signal);
  }
  return *signal;
}

}  // namespace

Bench::Bench(const sc_core::sc_module_name& name, const BenchSetup& setup)
    : sc_module(name),
      origin_(setup.conditions.origin),
      grids_(setup.chip_setup.grids),
      presses_(setup.presses),
      chip_(make_module(*setup.chip, "chip", setup.chip_setup)) {
  socket().conditions() = setup.conditions;
  socket().drive_outputs_on_demand();
  if (!setup.presses.empty()) add_keys();
  if (!setup.switches.empty()) add_switches(setup.switches);
}

Time Bench::to_simulation_time(Time time) const {
  if (time <= origin_) return 0;
  const Time latest = kForever + std::min<Time>(origin_, 0);  // beyond it, the difference would overflow
  return time >= latest ? kForever : time - origin_;
}

void Bench::watch_outputs(Span span) {
  schedule_.at(to_simulation_time(span.from), [this] { socket().watch_outputs(); });
  // One picosecond on, so that an edge at the span's very end is still driven.
  if (const Time end = to_simulation_time(span.to); end != kForever) {
    schedule_.at(end + 1, [this] { socket().unwatch_outputs(); });
  }
}

sc_core::sc_signal<Levels>& Bench::output(int group) {
  return bound_once(outputs_[group], *socket().ports().groups[group]);
}

sc_core::sc_signal<bool>& Bench::single_pin(int pin) {
  return bound_once(single_pins_[pin], *socket().ports().single_pins[pin]);
}

sc_core::sc_signal<sc_dt::sc_logic>& Bench::read_pin(int pin) {
  return bound_once(read_pins_[pin], *socket().ports().read[pin]);
}

sc_core::sc_signal<Levels>* Bench::extension_grids() {
  if (grids_ <= probe().spec().outputs[kGridOutput].width) return nullptr;
  if (!extension_) {
    extension_ = std::make_unique<ExtensionDriver>(sc_core::sc_gen_unique_name("extension"));
    int pin = 0;
    for (auto* port : {&extension_->sdo, &extension_->slk, &extension_->latch, &extension_->clr})
      port->bind(single_pin(pin++));
  }
  return &bound_once(extension_grids_, extension_->gr);
}

sc_core::sc_signal<Levels>* Bench::key_inputs() {
  if (presses_.empty()) return nullptr;
  // Only to be looked at: the chip is told of the keys directly.
  if (!keys_) {
    keys_ = std::make_unique<KeyMatrix>(sc_core::sc_gen_unique_name("keys"));
    keys_->sg.bind(output(kSegmentOutput));
    for (const KeyPress& press : presses_) {
      keys_->press(press.strobe, press.input, to_simulation_time(press.span.from), to_simulation_time(press.span.to));
    }
  }
  return &bound_once(key_inputs_, keys_->k);
}

void Bench::schedule_contacts(const std::vector<std::pair<int, Span>>& closures,
                              const std::function<void(std::uint64_t)>& set) {
  ContactMoves moves;
  for (const auto& [bit, span] : closures) moves.add(bit, to_simulation_time(span.from), to_simulation_time(span.to));
  for (Time time = moves.next_move(); time != kForever; time = moves.next_move()) {
    schedule_.at(time, [set, closed = moves.closed_at(time)] { set(closed); });
  }
}

void Bench::add_keys() {
  std::vector<std::pair<int, Span>> closures(presses_.size());
  std::ranges::transform(presses_, closures.begin(), [inputs = probe().spec().keys.inputs](const KeyPress& press) {
    return std::pair(press.bit(inputs), press.span);
  });
  schedule_contacts(closures, [this](std::uint64_t keys) { socket().hold_keys(keys); });
}

void Bench::add_switches(const std::vector<SwitchClosure>& switches) {
  bound_once(switches_, *socket().ports().switches);
  std::vector<std::pair<int, Span>> closures(switches.size());
  std::ranges::transform(switches, closures.begin(),
                         [](const SwitchClosure& one) { return std::pair(one.number - 1, one.span); });
  schedule_contacts(closures, [this](std::uint64_t high) { switches_->write(to_levels(high)); });
}

}  // namespace vfdsim
