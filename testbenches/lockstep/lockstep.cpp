#include "testbenches/lockstep/lockstep.h"

#include <fmt/core.h>

#include <algorithm>

#include "sim/base/units.h"
#include "sim/chip/core_probe.h"

namespace vfdsim::lockstep {
namespace {

PinAssignment every_input(const BusSpec& bus) {
  PinAssignment assignment{.bus = &bus};
  for (const PinSpec& pin : bus.pins) assignment.channels.emplace_back(pin.role == PinRole::kReadData ? "" : pin.name);
  return assignment;
}

}  // namespace

std::string Mismatch::describe() const {
  return fmt::format("at {}, in cycle {}, {} is {} in the model and {} in the RTL", format_time(time), cycle,
                     difference.pin, to_char(difference.model), to_char(difference.rtl));
}

Lockstep::Lockstep(const sc_core::sc_module_name& name, const Setup& setup, std::unique_ptr<RtlChip> rtl)
    : sc_module(name),
      setup_(setup),
      bench_("bench", setup.bench),
      rtl_("rtl", setup, std::move(rtl), [this] { follow_rtl(); }),
      wires_(bench_.chip(), every_input(setup.bus())),
      given_(idle_levels(setup.bus())),
      latest_{.time = setup.bench.conditions.origin, .bus = given_, .rtl = rtl_.pins()} {
  wires_.write(given_);
  bench_.probe().observe(*this);
  SC_METHOD(follow_model);
  connect_outputs();
  if (!setup.tied_inputs.empty()) tie_inputs();
}

void Lockstep::connect_outputs() {
  const ChipSpec& chip = bench_.probe().spec();
  for (int group = 0; group < std::ssize(chip.outputs); ++group) {
    const OutputSpec& output = chip.outputs[group];
    pin_count_ += output.width;
    if (output.bit_names.empty()) groups_.emplace_back(group, &bench_.output(group));
    for (int pin = 0; pin < std::ssize(output.bit_names); ++pin) single_pins_.push_back(&bench_.single_pin(pin));
  }
  Time lead = 0;
  if (const auto* grids = bench_.extension_grids()) {
    groups_.emplace_back(kExtensionGrids, grids);
    pin_count_ += chip.most_grids - chip.outputs[kGridOutput].width;
    // The extension driver is outside the chip, and needs a frame of its pins to find the token.
    lead = bench_.probe().oscillator().edge(chip.most_grids * setup_.adapter().scan.slot_cycles);
  }
  for (int pin = 0; pin < bench_.probe().interface().read_pins.width; ++pin)
    read_pins_.push_back(&bench_.read_pin(pin));

  for (const auto& [group, signal] : groups_) sensitive << *signal;
  for (const auto* signal : single_pins_) sensitive << *signal;
  for (const auto* signal : read_pins_) sensitive << *signal;
  for (const Span window : setup_.windows)
    bench_.watch_outputs({std::max(window.from, latest_.time) - lead, window.to});
}

void Lockstep::tie_inputs() {
  bench_.socket().ports().keys->bind(tied_inputs_);
  const Time origin = setup_.bench.conditions.origin;
  for (Time time = origin; time != kForever;) {
    const Contacts contacts(setup_, time);
    schedule_.at(time - origin, [this, keys = contacts.keys(0)] { tied_inputs_.write(to_levels(keys)); });
    time = contacts.next_move();
  }
}

void Lockstep::drive(PinLevels pins) {
  if (ended_) return;
  given_ = rtl_.expressible(pins);
  wires_.write(given_);
}

const Result& Lockstep::finish() {
  bench_.socket().end_trace();
  judge_instant(rtl_.now() + 1);
  rtl_.halt();
  ended_ = true;
  return result_;
}

// The RTL takes the bus when the model does, so both see the same changes as simultaneous. It does its own pulling.
void Lockstep::on_pins(Time now, PinLevels /*pins*/) {
  reach(now);
  if (ended_) return;
  latest_.bus = given_;
  changed_ = true;
  rtl_.apply(given_);
}

void Lockstep::on_transfer(const Transfer& transfer, const std::string& /*text*/) {
  if (!ended_) result_.bits_read += 8 * std::ranges::count_if(transfer.read, [](Byte byte) { return byte >= 0; });
}

void Lockstep::follow_model() {
  reach(rtl_.now());
  DrivenPins& model = latest_.model;
  for (const auto& [group, signal] : groups_) model.groups[group] = signal->read();
  if (!single_pins_.empty()) {
    std::uint64_t high = 0;
    for (std::size_t pin = 0; pin < single_pins_.size(); ++pin) high |= std::uint64_t{single_pins_[pin]->read()} << pin;
    model.groups[bench_.probe().spec().outputs.size() - 1] = to_levels(high);
  }
  for (int pin = 0; pin < std::ssize(read_pins_); ++pin) model.answer.set(pin, to_logic(read_pins_[pin]->read()));
  unknown_pins_ = count_unknown(model);
  changed_ = true;
}

void Lockstep::follow_rtl() {
  const Time now = rtl_.now();
  reach(now);
  cycle_ = rtl_.cycle();
  if (cycle_ == alarm_.first) std::exchange(alarm_, {-1, nullptr}).second();
  if (rtl_.pins() == latest_.rtl) return;
  if (rtl_.pins().answer != latest_.rtl.answer) answer_changed_ = now;
  latest_.rtl = rtl_.pins();
  changed_ = true;
}

/// The RTL answers at once. The model must mean the same at once, and show it when its output delay has passed.
std::optional<Difference> Lockstep::compare_reads(Time next) const {
  const Interface& interface = bench_.probe().interface();
  const OutputSpec& pins = interface.read_pins;
  const PinLevels intended = dynamic_cast<const CoreProbe&>(bench_.probe()).intended_answer();
  if (auto difference = compare_answers(pins, intended, latest_.rtl.answer)) return difference;
  if (next <= answer_changed_ + std::max(interface.answer_delay.low, interface.answer_delay.high)) return std::nullopt;
  return compare_answers(pins, latest_.model.answer, latest_.rtl.answer);
}

void Lockstep::judge_instant(Time next) {
  if (ended_) return;
  const std::vector<Span>& windows = setup_.windows;
  while (window_ < windows.size() && windows[window_].to < latest_.time) ++window_;
  const bool watched = window_ < windows.size() && windows[window_].from <= latest_.time;
  changed_ |= std::exchange(latest_.watched, watched) != watched;
  if (std::exchange(judged_cycle_, cycle_) != cycle_ && watched) {
    ++result_.cycles;
    result_.pin_cycles += pin_count_;
    result_.masked_pin_cycles += unknown_pins_;
  }

  std::optional<Difference> difference = compare_reads(next);
  if (!difference && watched) difference = compare_groups(bench_.probe().spec(), latest_.model, latest_.rtl);
  if (std::exchange(changed_, false) || difference) history_.add(latest_);
  if (difference) {
    result_.mismatch = {latest_.time, cycle_, std::move(*difference)};
    rtl_.halt();
    ended_ = true;
  }
  latest_.time = next;
}

}  // namespace vfdsim::lockstep
