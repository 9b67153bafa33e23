#include "testbenches/firmware/search/read_spotter.h"

#include <algorithm>
#include <utility>

namespace vfdsim {

void ReadSpotter::see(int pin, bool is_low) {
  if (slot_of_[pin] == kNoSlot) {
    if (slots_.size() == WireSteps::kMostWires) return;
    slot_of_[pin] = static_cast<int>(slots_.size());
    slots_.push_back({pin});
  }
  const std::uint64_t bit = std::uint64_t{1} << slot_of_[pin];
  if (is_low == ((low_ & bit) != 0)) return;
  low_ ^= bit;
  Slot& slot = slots_[slot_of_[pin]];
  if (is_low) {
    for (std::size_t other = 0; other < slots_.size(); ++other) slot.rises_before_fall[other] = slots_[other].rises;
    reported_ &= ~bit;
    slot.last_fall = ++falls_;
  } else {
    slot.low_at_rises[slot.rises++ % kSamplesKept] = low_;
    has_new_rise_ = true;
  }
}

void ReadSpotter::note_read(int pin) {
  Reads& reads = reads_[pin];
  reads.high_at_reads |= ~low_ & in_use();
  if (reads.count == kReadsOfAPoll) return;
  ++reads.count;
  std::shift_left(reads.falls_before.begin(), reads.falls_before.end(), 1);
  reads.falls_before.back() = falls_;
  if (has_clocked_each_read(reads)) ++reads.clocked_frames;
}

/// Whether the last few reads are the first since some select fell, and a clock has risen once for each.
bool ReadSpotter::has_clocked_each_read(const Reads& reads) const {
  for (std::size_t at = 0; at < slots_.size(); ++at) {
    const Slot& select = slots_[at];
    if (((low_ >> at) & 1) == 0 || select.last_fall <= reads.falls_before[0] ||
        select.last_fall > reads.falls_before[1])
      continue;
    for (std::size_t clock = 0; clock < slots_.size(); ++clock) {
      const std::uint32_t clocks = slots_[clock].rises - select.rises_before_fall[clock];
      if (clocks == kReadsOfAFrame || clocks + 1 == kReadsOfAFrame) return true;
    }
  }
  return false;
}

bool ReadSpotter::began_with_read(const Slot& select, std::size_t clock) const {
  constexpr std::uint32_t kBits = 8;
  const std::uint32_t first = select.rises_before_fall[clock];
  const std::uint32_t clocks = slots_[clock].rises - first;
  if (clocks < kBits || clocks > kSamplesKept) return false;
  for (std::size_t data = 0; data < slots_.size(); ++data) {
    std::size_t byte = 0;
    for (std::uint32_t bit = 0; bit < kBits; ++bit)
      byte |= ((~slots_[clock].low_at_rises[(first + bit) % kSamplesKept] >> data) & 1) << bit;
    if (data != clock && read_commands_[byte]) return true;
  }
  return false;
}

std::optional<int> ReadSpotter::spot() {
  if (!std::exchange(has_new_rise_, false)) return {};
  for (std::size_t select = 0; select < slots_.size(); ++select) {
    const std::uint64_t bit = std::uint64_t{1} << select;
    for (std::size_t clock = 0; (low_ & ~reported_ & bit) != 0 && clock < slots_.size(); ++clock) {
      if (!began_with_read(slots_[select], clock)) continue;
      reported_ |= bit;
      has_new_rise_ = true;  // so that the next call looks for another open frame
      return slots_[select].pin;
    }
  }
  return {};
}

}  // namespace vfdsim
