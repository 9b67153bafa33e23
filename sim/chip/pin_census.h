#pragma once

#include <string>

#include "sim/chip/bus.h"

namespace vfdsim {

/// Which levels each pin has ever had, to explain a bus that says nothing.
class PinCensus {
 public:
  void see(PinLevels pins) {
    // A pin's two bits are 01 for high and 00 for low.
    ever_high_ |= pins.packed & ~(pins.packed >> 1);
    ever_low_ |= ~(pins.packed | (pins.packed >> 1));
  }

  /// The selects, clocks and strobes among `connected` that never went both high and low, in words.
  std::string list_still_pins(const BusSpec& bus, std::uint32_t connected) const {
    std::string still;
    for (int pin = 0; pin < std::ssize(bus.pins); ++pin) {
      const PinRole role = bus.pins[pin].role;
      const bool high = ((ever_high_ >> (2 * pin)) & 1) != 0;
      const bool low = ((ever_low_ >> (2 * pin)) & 1) != 0;
      const bool takes_part = role == PinRole::kSelect || role == PinRole::kClock || role == PinRole::kControl;
      if (!takes_part || ((connected >> pin) & 1) == 0 || (high && low)) continue;
      still += (still.empty() ? "" : ", ") + std::string(bus.pins[pin].name) + " is never " +
               (high  ? "0"
                : low ? "1"
                      : "driven");
    }
    return still;
  }

 private:
  std::uint64_t ever_high_ = 0;
  std::uint64_t ever_low_ = 0;
};

}  // namespace vfdsim
