#include "sim/trace/instant_merger.h"

namespace vfdsim {

InstantMerger::InstantMerger(std::span<const std::uint64_t> pins_of_tap, PinLevels initial, Time start,
                             std::uint64_t inverted_pins)
    : now_(start), pins_(initial) {
  constexpr std::uint64_t kAllHigh = 0x5555'5555'5555'5555;
  for (const std::uint64_t pins : pins_of_tap) {
    const std::uint64_t high = kAllHigh & pins;
    taps_.push_back({~pins, {high & inverted_pins, high & ~inverted_pins, high << 1, pins}});
  }
}

Instant* InstantMerger::add(std::span<const Change> changes, Instant* instants) {
  const TapEffect* const taps = taps_.data();
  const Change* const end = changes.data() + changes.size();
  for (const Change* change = changes.data(); change != end;) {
    if (!is_first_ && !last_in_gap_ && recording_ && pins_without_data_ == 0) [[likely]] {
      // Local copies can stay in registers. Members would be reloaded after each write of an instant.
      Time now = now_;
      PinLevels pins = pins_;
      PinLevels last_pins = last_pins_;
      for (; change != end && change->tap < Change::kTimePasses && !change->no_data; ++change) {
        if (change->time != now && pins != last_pins) {
          *instants++ = {now, pins, false};
          last_pins = pins;
        }
        now = change->time;
        const TapEffect& tap = taps[change->tap];
        pins.packed = (pins.packed & tap.other_pins) | tap.levels[static_cast<std::size_t>(change->level)];
      }
      now_ = now;
      pins_ = pins;
      last_pins_ = last_pins;
    }
    if (change != end) instants = add_slow_path(*change++, instants);
  }
  return instants;
}

Instant* InstantMerger::add_slow_path(const Change& change, Instant* instants) {
  if (change.time != now_) instants = close_instant(instants);
  now_ = change.time;
  if (change.tap == Change::kTimePasses) return instants;
  if (change.tap >= Change::kGapEnds) {
    recording_ = change.tap == Change::kGapEnds;
  } else if (const TapEffect& tap = taps_[change.tap]; change.no_data) {
    pins_without_data_ |= ~tap.other_pins;
  } else {
    pins_without_data_ &= tap.other_pins;
    pins_.packed = (pins_.packed & tap.other_pins) | tap.levels[static_cast<std::size_t>(change.level)];
  }
  return instants;
}

Instant* InstantMerger::close_instant(Instant* instants) {
  const bool in_gap = !recording_ || pins_without_data_ != 0;
  if (!is_first_ && in_gap == last_in_gap_ && (in_gap || pins_ == last_pins_)) return instants;
  is_first_ = false;
  last_pins_ = pins_;
  last_in_gap_ = in_gap;
  *instants = {now_, pins_, in_gap};
  return instants + 1;
}

}  // namespace vfdsim
