#include "sim/trace/instant_merger.h"

namespace vfdsim {

InstantMerger::InstantMerger(std::vector<std::uint64_t> pins_of_tap, PinLevels initial, Time start)
    : pins_of_tap_(std::move(pins_of_tap)), now_(start), pins_(initial) {}

void InstantMerger::add(std::span<const Change> changes, std::vector<Instant>& instants) {
  constexpr std::uint64_t kEveryPin = 0x5555'5555'5555'5555;
  for (const Change& change : changes) {
    if (change.time != now_) {
      close_instant(instants);
      now_ = change.time;
    }
    if (change.tap >= Change::kGapEnds) [[unlikely]] {
      recording_ = change.tap == Change::kGapEnds;
      continue;
    }
    const std::uint64_t pins = pins_of_tap_[change.tap];
    if (change.no_data) [[unlikely]] {
      pins_without_data_ |= pins;
    } else {
      pins_without_data_ &= ~pins;
      pins_.packed = (pins_.packed & ~pins) | (kEveryPin * static_cast<std::uint64_t>(change.level) & pins);
    }
  }
}

void InstantMerger::close_instant(std::vector<Instant>& instants) {
  const bool in_gap = !recording_ || pins_without_data_ != 0;
  if (!is_first_ && in_gap == last_in_gap_ && (in_gap || pins_ == last_pins_)) return;
  Instant& instant = instants.emplace_back();
  instant.time = now_;
  instant.pins = last_pins_ = pins_;
  instant.in_gap = last_in_gap_ = in_gap;
  is_first_ = false;
}

}  // namespace vfdsim
