#include "testbenches/firmware/wires/pin_record.h"

#include <algorithm>

#include "sim/check/checker.h"

namespace vfdsim {

void PinRecord::show_to(DisplaySearch& search) const {
  std::vector<std::size_t> counts(pins_.size());
  std::ranges::transform(pins_, counts.begin(), [](const Pin& pin) { return pin.changes + 1; });
  search.review(counts, [&] { return as_changes(); });
}

bool PinRecord::is_whole(int pin) const {
  return static_cast<std::uint64_t>(std::ranges::count(events_, pin, &PinEvent::pin)) == pins_[pin].changes;
}

std::vector<Change> PinRecord::as_changes() const {
  std::vector<Change> changes;
  changes.reserve(pins_.size() + events_.size());
  for (std::uint32_t pin = 0; pin < pins_.size(); ++pin) changes.push_back({kNever, pin, Logic::kHigh});
  for (const PinEvent& event : events_) {
    // Writing to an AVR's pin that was never made an output switches its pull-up. That still shows what was meant.
    const bool is_low = counts_as_low(event.drive) || (event.drive == Drive::kFloating && !pins_[event.pin].was_output);
    changes.push_back({event.time, static_cast<std::uint32_t>(event.pin), to_logic(!is_low)});
  }
  return changes;
}

}  // namespace vfdsim
