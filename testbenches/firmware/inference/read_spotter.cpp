#include "testbenches/firmware/inference/read_spotter.h"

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
    told_ &= ~bit;
  } else {
    slot.low_at_rises[slot.rises++ % kSamplesKept] = low_;
    has_news_ = true;
  }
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
  if (!std::exchange(has_news_, false)) return {};
  for (std::size_t select = 0; select < slots_.size(); ++select) {
    const std::uint64_t bit = std::uint64_t{1} << select;
    for (std::size_t clock = 0; (low_ & ~told_ & bit) != 0 && clock < slots_.size(); ++clock) {
      if (!began_with_read(slots_[select], clock)) continue;
      told_ |= bit;
      has_news_ = true;  // another may be open too
      return slots_[select].pin;
    }
  }
  return {};
}

}  // namespace vfdsim
