#include "sim/mcu/avr/peripherals/pin_interrupts.h"

namespace vfdsim::avr {

PinInterrupts::PinInterrupts(IoSpace& io, Outside& outside, Ports& ports, Family family)
    : io_(io), outside_(outside), ports_(ports), specs_(pin_interrupt_specs(family)) {
  const auto check = [this](std::uint8_t) { follow_setting(); };
  for (const auto& external : specs_.externals) {
    const RegisterBits flag = external.interrupt.flag;
    io.masks(flag.address).flags |= flag.mask;
    const auto is_requested = [this, &external, flag] {
      return sense_of(external) == Sense::kLowLevel ? !ports_.level_of(external.pin).value_or(true) : io_.is_set(flag);
    };
    io.add_interrupt(
        {external.interrupt.vector, external.interrupt.enable, is_requested, [&io, flag] { io.set(flag, false); }});
    io.on_write(external.interrupt.enable.address, check);
    io.on_write(external.sense, check);
    if (external.has_only_edges) follow_setting();
  }
  for (const auto& group : specs_.groups) {
    io.add_interrupt(group.interrupt);
    io.on_write(group.mask, check);
  }
}

/// Edges are watched only once the firmware sets up a pin interrupt, since most firmware never does.
void PinInterrupts::follow_setting() {
  if (!std::exchange(follows_edges_, true))
    ports_.on_edge([this](McuPin pin, bool is_high) { follow_edge(pin, is_high); });
  note_enabled_pins();
}

PinInterrupts::Sense PinInterrupts::sense_of(const PinInterruptSpecs::External& external) const {
  const int bits = io_.bytes[external.sense] >> external.sense_shift;
  return static_cast<Sense>(external.has_only_edges ? 2 | (bits & 1) : bits & 3);
}

void PinInterrupts::follow_edge(McuPin pin, bool is_high) {
  for (const auto& external : specs_.externals) {
    if (external.pin != pin || (io_.clocks() != Clocks::kAll && !external.needs_no_clock)) continue;
    const Sense sense = sense_of(external);
    if (sense == Sense::kAnyEdge || sense == (is_high ? Sense::kRising : Sense::kFalling))
      io_.set(external.interrupt.flag);
  }
  for (const auto& group : specs_.groups) {
    const unsigned watched = io_.bytes[group.mask];
    for (std::size_t bit = 0; watched >> bit != 0 && bit < group.pins.size(); ++bit) {
      if ((watched >> bit & 1) != 0 && group.pins[bit] == pin) io_.set(group.interrupt.flag);
    }
  }
}

void PinInterrupts::note_enabled_pins() {
  const auto check = [this](McuPin pin) {
    ports_.note_interrupt(pin);
    if (ports_.carries_answer(pin))
      outside_.note_gap("interrupts from the chip's answers on " + pin.name() + ": none comes");
  };
  for (const auto& external : specs_.externals) {
    if (io_.is_set(external.interrupt.enable)) check(external.pin);
  }
  for (const auto& group : specs_.groups) {
    for (std::size_t bit = 0; bit < group.pins.size(); ++bit) {
      if ((io_.bytes[group.mask] >> bit & 1) != 0) check(group.pins[bit]);
    }
  }
}

}  // namespace vfdsim::avr
