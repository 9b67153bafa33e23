#include "testbenches/lockstep/two_state_bus.h"

namespace vfdsim::lockstep {

TwoStateBus::TwoStateBus(const BusSpec& bus, PinLevels pulls)
    : pin_count_(static_cast<int>(bus.pins.size())), pulls_(pulls) {
  for (int number = 0; number < pin_count_; ++number) {
    const PinSpec& pin = bus.pins[number];
    const std::uint64_t high = std::uint64_t{1} << (2 * number);
    if (pin.role == PinRole::kReset || pin.role == PinRole::kSupply) {
      power_ |= high;
    } else if (pin.role == PinRole::kSelect || pin.name == "CS") {
      selects_ |= high;
    } else if (pin.role == PinRole::kClock || pin.name == "E" || pin.name == "WR" || pin.name == "RD") {
      clocks_ |= high;
    } else {
      data_ |= high;
    }
    idle_.set(number, to_logic(pin.when_absent == Logic::kHigh));
  }
}

PinLevels TwoStateBus::resolve(PinLevels before, PinLevels pins) const {
  PinLevels resolved{before.packed | power_ | selects_};
  for (int pin = 0; pin < pin_count_; ++pin) {
    const Logic level = pins[pin] == Logic::kZ ? pulls_[pin] : pins[pin];
    if (is_driven(level)) resolved.set(pin, level);
  }
  return resolved;
}

}  // namespace vfdsim::lockstep
