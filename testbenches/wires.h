#pragma once

#include <bit>
#include <deque>

#include "sim/chip_internals.h"
#include "sim/trace/pin_feed.h"

namespace vfdsim {

/// The signals from a host to a chip's bus pins.
class Wires {
 public:
  /// Binds the pins to which `assignment` gives a channel.
  Wires(Chip& chip, const PinAssignment& assignment) {
    for (std::size_t pin = 0; pin < assignment.channels.size(); ++pin) {
      signals_.emplace_back(sc_core::sc_gen_unique_name("wire"));
      if (!assignment.channels[pin].empty()) chip.internals().ports().bus[pin]->bind(signals_.back());
      by_pin_[pin] = &signals_.back();
      used_ |= std::uint64_t{3} << (2 * pin);
    }
  }

  void write(PinLevels pins) {
    for (std::uint64_t changed = (pins.packed ^ written_.packed) & used_; changed != 0;) {
      const int pin = std::countr_zero(changed) / 2;
      by_pin_[pin]->write(to_sc_logic(pins[pin]));
      changed &= ~(std::uint64_t{3} << (2 * pin));
    }
    written_ = pins;
  }

 private:
  // One host writes them, so SystemC need not check who does.
  using Signal = sc_core::sc_signal<sc_dt::sc_logic, sc_core::SC_UNCHECKED_WRITERS>;

  std::deque<Signal> signals_;
  std::array<Signal*, 32> by_pin_{};
  std::uint64_t used_ = 0;
  PinLevels written_ = PinLevels::all_unknown();
};

}  // namespace vfdsim
