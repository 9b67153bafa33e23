#include "sim/trace/pins/wire_steps.h"

#include <algorithm>

namespace vfdsim {

std::vector<std::size_t> count_changes(std::span<const Change> changes) {
  std::vector<std::size_t> counts;
  for (const Change& change : changes) {
    if (change.tap >= Change::kTimePasses) continue;
    if (change.tap >= counts.size()) counts.resize(change.tap + 1);
    ++counts[change.tap];
  }
  return counts;
}

WireSteps::WireSteps(std::span<const Change> changes, std::span<const int> inverted) {
  const std::vector<std::size_t> counts = count_changes(changes);
  for (int wire = 0; wire < std::ssize(counts); ++wire) {
    if (counts[wire] > 1) wires_.push_back(wire);
  }
  std::ranges::stable_sort(wires_, std::greater{}, [&](int wire) { return counts[wire]; });
  wires_.resize(std::min(wires_.size(), kMostWires));
  std::ranges::sort(wires_);
  std::vector<std::uint64_t> masks(counts.size());
  for (const int wire : wires_) masks[wire] = mask_of(wire);
  std::uint64_t flipped = 0;
  for (const int wire : inverted) flipped |= mask_of(wire);

  std::uint64_t low = 0;
  std::uint64_t high = 0;
  for (std::size_t at = 0; at < changes.size();) {
    const std::uint64_t was_low = low;
    const std::uint64_t was_high = high;
    const Time time = changes[at].time;
    for (; at < changes.size() && changes[at].time == time; ++at) {
      if (changes[at].tap >= masks.size()) continue;
      const std::uint64_t wire = masks[changes[at].tap];
      const bool flips = (flipped & wire) != 0;
      low = changes[at].level == to_logic(flips) ? low | wire : low & ~wire;
      high = changes[at].level == to_logic(!flips) ? high | wire : high & ~wire;
    }
    if (low != was_low || high != was_high) steps_.push_back({time, low, high, was_low & high, was_high & low});
  }
}

std::uint64_t WireSteps::mask_of(int wire) const {
  const auto found = std::ranges::find(wires_, wire);
  return found == wires_.end() ? 0 : std::uint64_t{1} << (found - wires_.begin());
}

}  // namespace vfdsim
