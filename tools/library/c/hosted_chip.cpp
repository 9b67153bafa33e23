#include "tools/library/c/hosted_chip.h"

#include <fmt/format.h>

#include <algorithm>

#include "sim/base/text.h"
#include "sim/base/units.h"
#include "sim/check/common_rules.h"
#include "sim/trace/limits.h"
#include "tools/library/c/host_options.h"
#include "tools/vfdsim/plan/key_options.h"
#include "tools/vfdsim/report/make_report.h"

namespace vfdsim {
namespace {

/// The end of a trace closes its last frame, but a chip that may go on must keep that frame open.
void count_open_frame(const Core& core, Report& report) {
  const Transfer& frame = core.transfers().current();
  if (core.serial_port() == nullptr || !core.serial_port()->is_open() || frame.write.empty()) return;
  ++report.transfers;
  if (frame.write.front() == kUnknownByte) return;
  report.took_bytes = true;
  std::erase_if(report.doubts, [](const Doubt& doubt) { return doubt.kind == kNoBytes.name; });
}

}  // namespace

HostedChip::HostedChip(const std::string& chip, const std::string& options, std::string name)
    : plan_(plan_hosted_chip(chip, options)),
      name_(std::move(name)),
      interface_(plan_.bench.chip->interface(plan_.bench.chip_setup.bus)),
      facts_(facts_of_host(plan_.arguments)),
      pins_{.bus = &interface_.bus, .channels = std::vector<std::string>(interface_.bus.pins.size())},
      reset_pin_(bus().find(PinRole::kReset)),
      open_drain_pin_(facts_.host_only ? bus().find(PinRole::kReadData) : -1) {
  for (int pin = 0; pin < std::ssize(bus().pins); ++pin) {
    if (bus().pins[pin].required) pins_.channels[pin] = bus().pins[pin].name;
  }
  // A bad limit or ROM is refused now, and not at the first pin change.
  settle_bus(plan_, pins_);
  plan_.bench.chip->make_core(plan_.bench.chip_setup);
}

int HostedChip::pin(std::string_view name) const {
  const bool names_answer = bus().is_serial() && !name.empty() && equal_ignoring_case(name, interface_.read_pins.name);
  if (names_answer && bus().find(PinRole::kReadData) < 0) return bus().find(PinRole::kData);
  try {
    return find_pin(bus(), name);
  } catch (const InputError& error) {
    refuse("{}{}", error.what(), plan_.bench.chip->interfaces.size() > 1 ? "; --bus chooses another" : "");
  }
}

void HostedChip::refuse_pin(int pin) const {
  refuse("there is no pin {}; they are numbered from 0 to {}", pin, pin_count_ - 1);
}

void HostedChip::refuse_time(Time time) const {
  if (time >= -limits::kTime && time < now_)
    refuse("time cannot go back from {} to {}", format_time(now_), format_time(time));
  refuse("a time of {} ps is more than {} from 0", time, format_time(limits::kTime));
}

void HostedChip::move_to(Time time) {
  if (time < now_ || time < -limits::kTime || time > limits::kTime) refuse_time(time);
  if (time > now_ && has_open_instant_) take_instant();
  now_ = time;
}

void HostedChip::move_to_change(Time time) {
  if (has_finished_) refuse("the traffic was finished, so nothing more can change");
  move_to(time);
}

BareChip& HostedChip::started() {
  if (chip_) return *chip_;
  facts_.start = now_;
  settle_bus(plan_, pins_);
  adopt_facts(plan_.bench.conditions, facts_);
  BareChip& chip = chip_.emplace(plan_.bench, pins_);
  history_.emplace(chip, plan_.board.glass, now_, DisplayHistory::Options{});
  if (is_listening_) events_.listen_to(chip.core().checker());
  return chip;
}

void HostedChip::take_instant() {
  has_open_instant_ = false;
  PinLevels levels = levels_;
  if (open_drain_pin_ >= 0) {
    if (levels[open_drain_pin_] == Logic::kHigh) check_open_drain();
    levels.set(open_drain_pin_, Logic::kZ);
  }
  // The core forgives firmware a reset that follows an undriven pin, but a host is judged as its trace would be.
  if (reset_pin_ >= 0 && !is_driven(levels[reset_pin_]) && plan_.bench.conditions.pulls[reset_pin_] != Logic::kLow)
    levels.set(reset_pin_, Logic::kHigh);
  (chip_ ? *chip_ : started()).take({now_, levels, false});
}

/// The core judges the pins that are also its inputs. It cannot know that DOUT's wire has another driver.
void HostedChip::check_open_drain() {
  if (own_level(open_drain_pin_) != Logic::kLow) return;
  BareChip& chip = started();
  if (std::exchange(clashing_transfer_, chip.transfers().count()) == chip.transfers().count()) return;
  chip.core().checker().raise(kBusContention, now_, [&] {
    return fmt::format("the host drives {} high while the chip pulls it low", bus().pins[open_drain_pin_].name);
  });
}

BareChip& HostedChip::settled(Time time) {
  move_to(time);
  take_instant();
  return started();
}

void HostedChip::set(Time time, int pin, Logic level) {
  check_pin(pin);
  move_to_change(time);
  if (pins_.channels[pin].empty()) {
    pins_.channels[pin] = bus().pins[pin].name;
    if (chip_) chip_->connect(pin);
  } else if (chip_ && levels_[pin] == level) {
    return;
  }
  levels_.set(pin, level);
  has_open_instant_ = true;
}

void HostedChip::sense(Time time, int pin, Logic wire) {
  check_pin(pin);
  move_to_change(time);
  sensed_pins_ |= 1U << pin;
  Logic host = wire;
  if (const Logic own = own_level(pin); own != Logic::kZ) {
    const bool clashes = is_driven(own) && wire != own && wire != Logic::kZ;
    host = clashes ? to_logic(own == Logic::kLow) : Logic::kZ;
  }
  // A simulator shows a port that is left open as z.
  if (host != Logic::kZ || !pins_.channels[pin].empty()) set(time, pin, host);
}

int HostedChip::answer_bit(int pin) const {
  if (interface_.read_pins.width == 0) return -1;
  switch (bus().pins[pin].role) {
    case PinRole::kReadData: return 0;
    case PinRole::kData: return bus().find(PinRole::kReadData) < 0 ? 0 : -1;
    case PinRole::kParallelData: return pin - bus().find(PinRole::kParallelData);
    default: return -1;
  }
}

Logic HostedChip::own_level(int pin) {
  const int bit = answer_bit(pin);
  return bit < 0 || !chip_ ? Logic::kZ : chip_->core().read_driver().settle_valid(now_)[bit];
}

Logic HostedChip::coming_answer(int pin) const {
  const int bit = answer_bit(pin);
  return bit < 0 || !chip_ ? Logic::kZ : chip_->intended_answer()[bit];
}

Logic HostedChip::get(Time time, int pin) {
  check_pin(pin);
  move_to(time);
  if (has_open_instant_ && chip_) {
    // Outside a read, no change can bring an answer at once, so more may still join the instant.
    const SerialPort* port = chip_->core().serial_port();
    if (port == nullptr || port->is_reading()) take_instant();
  }
  const Logic own = own_level(pin);
  if (((sensed_pins_ >> pin) & 1) != 0 || !facts_.host_only) return own;
  if (own == Logic::kZ) return pin == open_drain_pin_ ? plan_.bench.conditions.pulls[pin] : own;
  return is_driven(levels_[pin]) && levels_[pin] != own ? Logic::kX : own;
}

Time HostedChip::advance(Time time) {
  move_to(time);
  if (has_open_instant_) return now_ + 1;
  if (!chip_) return kForever;
  ReadDriver& driver = chip_->core().read_driver();
  driver.settle(now_);
  return driver.next_valid_change(now_);
}

void HostedChip::press(Time time, std::string_view key, bool down) {
  if (key.find('@') != std::string_view::npos) refuse("the key '{}' takes its time from the call", key);
  const ChipSpec& spec = *plan_.bench.chip;
  const bool is_switch =
      to_lower(key).starts_with("sw") && std::ranges::none_of(plan_.board.keys, [&](const BoardKey& named) {
        return equal_ignoring_case(named.name, key);
      });
  const int bit =
      is_switch ? parse_switch(key, spec).number - 1 : parse_press(key, spec, plan_.board.keys).bit(spec.keys.inputs);
  move_to_change(time);
  std::uint64_t& closed = is_switch ? switches_down_ : keys_down_;
  if (((closed >> bit) & 1) == static_cast<std::uint64_t>(down)) return;
  closed ^= std::uint64_t{1} << bit;
  (is_switch ? started().switches() : started().keys()).move(bit, time, down);
  has_open_instant_ = true;
}

void HostedChip::listen() {
  if (!std::exchange(is_listening_, true) && chip_) events_.listen_to(chip_->core().checker());
}

void HostedChip::finish(Time time) {
  BareChip& chip = settled(time);
  if (std::exchange(has_finished_, true)) return;
  chip.core().end_trace();
  if (!is_listening_) return;
  const Report whole = report(time);
  events_.add_conclusions(chip.findings_so_far(), whole.findings);
}

Display HostedChip::display(Time time) {
  const BareChip& chip = settled(time);
  return show(chip.picture(time), plan_.board.glass, chip.spec());
}

std::string HostedChip::text(Time time) { return fmt::format("{}", fmt::join(display(time).text, "\n")); }

Report HostedChip::report(Time time) {
  std::deque<SimulatedDisplay> displays(1);
  SimulatedDisplay& display = displays.front();
  display.probe = &settled(time);
  display.pins = pins_;
  // A copy is finished, since the chip may go on.
  if (history_) display.history.emplace(*history_).finish(time);
  facts_.end = time;
  const Traffic traffic{.path = name_};
  Report report = make_report({traffic, plan_, facts_, displays});
  if (!has_finished_) count_open_frame(started().core(), report);
  return report;
}

}  // namespace vfdsim
