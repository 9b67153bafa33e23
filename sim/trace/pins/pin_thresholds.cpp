#include "sim/trace/pins/pin_thresholds.h"

#include <algorithm>

namespace vfdsim {
namespace {

/// A rise time runs from 10 % to 90 %. The supply may also be there all along.
Thresholds supply_thresholds(const Swing& swing, const Thresholds& own) {
  return swing.high ? Thresholds{0.1 * *swing.high, 0.9 * *swing.high, true} : Thresholds{own.low, own.high, true};
}

/// Uses the chip's thresholds. A channel that does not reach them gets its own, so that its traffic is still decoded.
Thresholds input_thresholds(const Swing& swing, const Thresholds& own, const Thresholds& chips) {
  const bool falls_short = swing.high.value_or(chips.high) < chips.high || swing.low.value_or(chips.low) > chips.low;
  return falls_short ? own : chips;
}

}  // namespace

std::vector<Thresholds> choose_thresholds(const VoltageTrace& trace, std::span<const Tap> taps, const Wiring& wiring,
                                          const PinRequest& request, PinAssignment& assignment) {
  // What was measured in front of an inverting level shifter is not what the chip sees.
  for (const Wiring::Pin& pin : wiring.pins)
    assignment.swings.push_back(pin.tap && !pin.inverted ? trace.swing(pin.tap->channel) : Swing{});
  const int supply_pin = wiring.bus->find(PinRole::kSupply);
  const std::optional<double> supply =
      request.supply || supply_pin < 0 ? request.supply : assignment.swings[supply_pin].high;

  std::vector<Thresholds> thresholds;
  for (const Tap& tap : taps) {
    Thresholds chosen = trace.own_thresholds(tap.channel);
    const auto pin =
        static_cast<std::size_t>(std::ranges::find(wiring.pins, tap, &Wiring::Pin::tap) - wiring.pins.begin());
    if (pin < wiring.pins.size() && (assignment.swings[pin].low || assignment.swings[pin].high)) {
      const PinSpec& spec = wiring.bus->pins[pin];
      if (spec.role == PinRole::kSupply) {
        chosen = supply_thresholds(assignment.swings[pin], chosen);
      } else if (spec.role != PinRole::kReadData && supply && request.thresholds_at) {
        chosen = input_thresholds(assignment.swings[pin], chosen, request.thresholds_at(spec, *supply));
      }
    }
    thresholds.push_back(chosen);
  }
  return thresholds;
}

}  // namespace vfdsim
