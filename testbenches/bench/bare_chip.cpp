#include "testbenches/bench/bare_chip.h"

#include <algorithm>

namespace vfdsim {

BareChip::BareChip(const BenchSetup& setup, const PinAssignment& pins) : now_(setup.conditions.origin) {
  ChipSetup chip_setup = setup.chip_setup;
  chip_setup.bus = pins.bus->name;
  core_ = setup.chip->make_core(chip_setup);
  std::uint32_t connected = 0;
  for (int pin = 0; pin < std::ssize(pins.channels); ++pin) {
    if (pins.channels[pin].empty()) {
      absent_pins_.set(pin, pins.bus->pins[pin].when_absent);
    } else {
      connected |= 1U << pin;
      connected_mask_ |= std::uint64_t{3} << (2 * pin);
    }
  }
  core_->start(setup.conditions, connected);
  for (const KeyPress& press : setup.presses)
    keys_.add(press.bit(setup.chip->keys.inputs), std::max(press.span.from, now_), press.span.to);
  for (const SwitchClosure& closure : setup.switches)
    switches_.add(closure.number - 1, std::max(closure.span.from, now_), closure.span.to);
}

void BareChip::connect(int pin) {
  connected_mask_ |= std::uint64_t{3} << (2 * pin);
  absent_pins_.set(pin, Logic::kLow);
  core_->connect(pin);
}

void BareChip::take(const Instant& instant) {
  now_ = instant.time;
  while (std::min(keys_.next_move(), switches_.next_move()) <= now_) {
    const Time time = std::min(keys_.next_move(), switches_.next_move());
    if (keys_.next_move() == time) core_->hold_keys(time, keys_.closed_at(time));
    if (switches_.next_move() == time) core_->set_keys(time, 0, switches_.closed_at(time));
  }
  if (std::exchange(in_gap_, instant.in_gap) != instant.in_gap) core_->set_gap(now_, in_gap_);
  const PinLevels pins{(instant.pins.packed & connected_mask_) | absent_pins_.packed};
  if (std::exchange(last_pins_, pins) != pins) core_->apply(now_, pins);
}

}  // namespace vfdsim
