#pragma once

#include <array>
#include <span>
#include <vector>

#include "sim/trace/pins/pin_feed.h"

namespace vfdsim {

/// Merges the changes that have the same time into one Instant, and drops the instants at which no pin changes.
class InstantMerger {
 public:
  /// `pins_of_tap` and `inverted_pins` have both bits of PinLevels set for each pin that they hold.
  InstantMerger(std::span<const std::uint64_t> pins_of_tap, PinLevels initial, Time start,
                std::uint64_t inverted_pins = 0);

  /// Writes at most one instant a change, and returns the end of what it wrote.
  Instant* add(std::span<const Change> changes, Instant* instants);
  /// Call it when no more changes will have the latest time. Writes at most one instant.
  Instant* close_instant(Instant* instants);
  Time latest_time() const { return now_; }

 private:
  struct TapEffect {
    std::uint64_t other_pins;
    std::array<std::uint64_t, 4> levels;  // of its own pins, by the tap's level
  };

  Instant* add_slow_path(const Change& change, Instant* instants);

  std::vector<TapEffect> taps_;
  Time now_;
  PinLevels pins_;
  std::uint64_t pins_without_data_ = 0;
  bool recording_ = true;
  bool is_first_ = true;
  PinLevels last_pins_;
  bool last_in_gap_ = false;
};

}  // namespace vfdsim
